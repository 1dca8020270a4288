// A scrolling list of any length. Rows come in chunks, and a chunk is plain text, which the
// browser can still search, until it nears the screen.

import { box, clamp, html, numberAt } from "./dom.js";
import { followPointer } from "./spotlight.js";

/** In pixels, as `--row` is in theme.css. */
export const ROW_HEIGHT = 20;
const CHUNK_ROWS = 100;

/**
 * @typedef {object} RowsOptions
 * @property {string} label
 * @property {string[]} texts What each row says before it is drawn.
 * @property {(index: number) => HTMLElement} draw
 * @property {(index: number | undefined, event?: Event) => void} [onPoint]
 * @property {(index: number) => void} onChoose By a click, or by the arrow keys.
 * @property {(from: number, to: number) => Element} [overlay] Drawn over a chunk's rows.
 * @property {HTMLElement} [heading] Stays at the top.
 */

export class Rows {
  /** The row that was chosen last. */
  cursor = -1;
  /** @type {Map<number, HTMLElement>} */
  #drawn = new Map();
  /** @type {Map<string, (index: number) => boolean>} */
  #classes = new Map();

  /** @param {RowsOptions} options */
  constructor(options) {
    this.options = options;
    const { label, texts, heading, onPoint } = options;
    this.chunks = Array.from({ length: Math.ceil(texts.length / CHUNK_ROWS) }, (_, number) => {
      const own = texts.slice(number * CHUNK_ROWS, (number + 1) * CHUNK_ROWS);
      const style = `height: ${own.length * ROW_HEIGHT}px`;
      return html("div", { class: "chunk plain", style, "data-chunk": number }, [own.join("\n")]);
    });
    const longest = texts.reduce((most, text) => Math.max(most, columnsOf(text)), 0);
    const style = `--columns: ${longest}`;
    const sheet = html("div", { class: "sheet", style }, [heading ?? "", ...this.chunks]);
    const attributes = { class: "rows", tabindex: 0, role: "group", "aria-label": label };
    this.element = html("div", attributes, [sheet]);

    this.#fillNear(0);
    this.element.addEventListener("scroll", () => this.#fillNear(this.element.scrollTop));
    if (onPoint) followPointer(this.element, (event) => numberAt(event, "index"), onPoint);
    this.element.addEventListener("click", (event) => {
      const index = numberAt(event, "index");
      if (index !== undefined) this.#choose(index);
    });
    this.element.addEventListener("keydown", (event) => {
      if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
      event.preventDefault();
      this.move(event.key === "ArrowUp" ? -1 : 1);
    });
  }

  /** @param {number} distance */
  move(distance) {
    const index = clamp(this.cursor + distance, 0, this.options.texts.length - 1);
    this.#choose(index);
    this.scrollTo(index, "nearest");
  }

  /**
   * Gives a class to just the rows that pass the test, now and as they are drawn.
   * @param {string} name
   * @param {(index: number) => boolean} test
   */
  classify(name, test) {
    this.#classes.set(name, test);
    for (const [index, row] of this.#drawn) row.classList.toggle(name, test(index));
  }

  /**
   * Scrolls to the first row that passes the test, unless one that does is in sight.
   * @param {(index: number) => boolean} test
   */
  reveal(test) {
    const [first, last] = this.#inSight();
    for (let index = first; index <= last; index++) if (test(index)) return;
    const index = this.options.texts.findIndex((_, index) => test(index));
    if (index >= 0) this.scrollTo(index, "start");
  }

  /**
   * @param {number} index
   * @param {"start" | "nearest"} place
   */
  scrollTo(index, place) {
    const [first, last] = this.#inSight();
    const margin = Math.min(3, (last - first) >> 1);
    if (place === "start" || index < first + margin) {
      this.element.scrollTop = (index - margin) * ROW_HEIGHT;
    } else if (index > last - margin) {
      this.element.scrollTop += (index - last + margin) * ROW_HEIGHT;
    }
    this.#fillNear(this.element.scrollTop);
  }

  /** @param {number} index */
  #choose(index) {
    this.cursor = index;
    this.classify("cursor", (other) => other === this.cursor);
    this.options.onChoose(index);
  }

  #inSight() {
    const { scrollTop, clientHeight } = this.element;
    const bottom = scrollTop + clientHeight - (this.options.heading?.offsetHeight ?? 0);
    const last = Math.min(Math.floor(bottom / ROW_HEIGHT), this.options.texts.length) - 1;
    return [Math.ceil(scrollTop / ROW_HEIGHT), last];
  }

  /** @param {number} top */
  #fillNear(top) {
    const chunkAt = (/** @type {number} */ y) => Math.floor(y / ROW_HEIGHT / CHUNK_ROWS);
    const near = this.chunks.slice(
      Math.max(0, chunkAt(top - 400)),
      chunkAt(top + 2 * innerHeight) + 1,
    );
    for (const chunk of near) if (chunk.classList.contains("plain")) this.#fill(chunk);
  }

  /** @param {HTMLElement} chunk */
  #fill(chunk) {
    const from = Number(chunk.dataset.chunk) * CHUNK_ROWS;
    const to = Math.min(from + CHUNK_ROWS, this.options.texts.length);
    const rows = box("drawn");
    for (let index = from; index < to; index++) {
      const row = rows.appendChild(this.options.draw(index));
      row.classList.add("row");
      row.dataset.index = String(index);
      for (const [name, test] of this.#classes) row.classList.toggle(name, test(index));
      this.#drawn.set(index, row);
    }
    chunk.classList.remove("plain");
    chunk.replaceChildren(rows, this.options.overlay?.(from, to) ?? "");
  }
}

/**
 * At least as many columns as the text takes.
 * @param {string} text
 */
function columnsOf(text) {
  return (
    text.length +
    3 * (text.match(/\t/g)?.length ?? 0) +
    (text.match(/[\u2e80-\uffff]/g)?.length ?? 0)
  );
}
