// The pane with the source: the main file, and after it each header that code comes from.

import { box, html, span } from "./dom.js";
import { hueOf, lineNumber, record } from "./record.js";
import { Rows } from "./rows.js";
import { spotlight } from "./spotlight.js";
import { chooseFunction } from "./state.js";
import { colourSource, commentStarts } from "./syntax.js";

export class SourcePane {
  #lines = record.files.flatMap((file, number) => {
    const starts = commentStarts(file.lines);
    const heading = { text: file.name, row: 0, startsInComment: false };
    const lines = file.lines.map((text, index) => ({
      text,
      row: file.first + index,
      startsInComment: starts[index],
    }));
    return number === 0 ? lines : [heading, ...lines];
  });
  #warnings = Map.groupBy(record.warnings, ({ row }) => row);
  /**
   * The rows that the chosen function is made of, with those that it has inlined.
   * @type {(row: Row) => boolean}
   */
  #isOwn = () => true;

  rows = new Rows({
    label: "Source",
    texts: this.#lines.map((line) => line.text),
    draw: (index) => this.#draw(index),
    onPoint: (index) =>
      spotlight.point(index === undefined ? [] : [this.#lines[index].row], "source"),
    onChoose: (index) => this.#choose(this.#lines[index].row),
  });

  /**
   * Dims all but the function, and scrolls to it unless a line of it is held.
   * @param {Summary} summary
   */
  show(summary) {
    const parts = record.functions.filter(
      (other) => other === summary || other.hosts.includes(summary.name),
    );
    this.#isOwn = (row) => parts.some((part) => isWithin(part, row));
    this.rows.classify("foreign", (index) => !this.#isOwn(this.#lines[index].row));
    if (spotlight.held.some((row) => isWithin(summary, row))) return;
    const first = this.#lines.findIndex((line) => line.row === summary.rows[0]);
    const last = first + summary.rows[1] - summary.rows[0];
    spotlight.held = [];
    this.rows.cursor = first - 1;
    this.rows.classify("cursor", () => false);
    this.rows.scrollTo(last, "nearest");
    this.rows.scrollTo(first, "nearest");
  }

  /** @param {Set<Row> | undefined} rows */
  tint(rows) {
    this.rows.classify("tinted", (index) => rows?.has(this.#lines[index].row) ?? false);
  }

  /** @type {NonNullable<View["light"]>} */
  light = (rows, reveals) => {
    const isLit = (/** @type {number} */ index) => rows.has(this.#lines[index].row);
    this.rows.classify("lit", isLit);
    if (reveals) this.rows.reveal(isLit);
  };

  /** @param {number} index */
  #draw(index) {
    const { text, row, startsInComment } = this.#lines[index];
    if (row === 0) return box("file-name", text);
    const warnings = this.#warnings.get(row)?.map(({ message }) => message);
    const line = html("div", { class: warnings ? "warned" : "", title: warnings?.join("\n") }, [
      span("gutter", lineNumber(row)),
      span("text", ...colourSource(text, startsInComment)),
    ]);
    line.style.setProperty("--hue", hueOf(row));
    return line;
  }

  /** @param {Row} row */
  #choose(row) {
    spotlight.hold([row], "source");
    const around = record.functions.find((summary) => isWithin(summary, row));
    const owner = this.#isOwn(row) ? undefined : around;
    if (owner) chooseFunction(owner.name);
  }
}

/**
 * @param {Summary} summary
 * @param {Row} row
 */
function isWithin({ rows: [first, last] }, row) {
  return first <= row && row <= last;
}
