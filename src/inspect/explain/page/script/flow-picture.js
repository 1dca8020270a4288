// Draws a control-flow graph: blocks as HTML, so that their lines are text that can be lit, over
// edges in SVG.

import { button, caption } from "./controls.js";
import { box, clamp, counted, html, numberAt, shortened, span } from "./dom.js";
import { blocksAround, blocksOf, censusOf } from "./flow-graph.js";
import { arrange } from "./flow-layout.js";
import { followPointer, spotlight } from "./spotlight.js";
import { colourListing } from "./syntax.js";

/** @typedef {import("./flow-graph.js").Block} Block */

/** Of a graph with more blocks or edges, only `NEAR_BLOCKS` are drawn at a time. */
const MOST_BLOCKS = 60;
const MOST_EDGES = 120;
const NEAR_BLOCKS = 16;
/** A longer block is shown by its two ends. */
const MOST_BLOCK_LINES = 40;
const MOST_BLOCK_COLUMNS = 60;
/** A picture is first shown at no less a zoom than this. */
const LEAST_LEGIBLE = 0.75;

/** @implements {View} */
export class FlowPicture {
  #canvas = box("canvas");
  #pane = html(
    "div",
    { id: "flow", class: "picture", tabindex: 0, "aria-label": "Control-flow graph" },
    [this.#canvas],
  );
  #summary = caption();
  #zoom = 1;
  /** @type {Set<Block>} */
  #shown = new Set();

  keys = {
    "+": () => this.#zoomTo(this.#zoom * 1.25),
    "=": () => this.#zoomTo(this.#zoom * 1.25),
    "-": () => this.#zoomTo(this.#zoom / 1.25),
    0: () => this.#zoomTo(Math.min(1, ...this.#zoomsToFit())),
  };

  /** @param {Entry[]} entries */
  constructor(entries) {
    this.blocks = blocksOf(entries);
    this.census = censusOf(this.blocks);
    this.isWhole = this.blocks.length <= MOST_BLOCKS && this.census.edges <= MOST_EDGES;
    const zoom = box(
      "zoom choices",
      button({ id: "zoom-out", "aria-label": "Zoom out" }, ["−"], this.keys["-"]),
      button({ id: "zoom-fit" }, ["Fit"], this.keys[0]),
      button({ id: "zoom-in", "aria-label": "Zoom in" }, ["+"], this.keys["+"]),
    );
    this.children = [this.#pane, box("footer", this.#summary, zoom)];
    const rowAt = (/** @type {Event} */ event) => numberAt(event, "row");
    followPointer(this.#pane, rowAt, (row) => spotlight.point([row ?? 0], "view"));
    this.#pane.addEventListener("click", (event) => spotlight.hold([rowAt(event) ?? 0], "view"));
  }

  mounted() {
    const isChanged = (/** @type {Block} */ block) => block.entries.some((entry) => entry.mark);
    this.#draw(this.blocks.find(isChanged) ?? this.blocks[0]);
  }

  /** @type {NonNullable<View["light"]>} */
  light = (rows, reveals) => {
    const isLit = (/** @type {Block} */ block) => block.entries.some(({ row }) => rows.has(row));
    const distant = reveals && ![...this.#shown].some(isLit) && this.blocks.find(isLit);
    if (distant) this.#draw(distant);
    for (const line of this.#canvas.querySelectorAll("[data-row]")) {
      line.classList.toggle("lit", rows.has(Number(line.getAttribute("data-row"))));
    }
    if (reveals)
      this.#canvas.querySelector(".lit")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  };

  /** @param {Block} centre */
  #draw(centre) {
    this.#shown = this.isWhole ? new Set(this.blocks) : blocksAround(centre, NEAR_BLOCKS);
    const blocks = this.blocks.filter((block) => this.#shown.has(block));
    const cards = new Map(blocks.map((block) => [block, this.#card(block)]));
    this.#zoomTo(1);
    this.#canvas.replaceChildren(...cards.values());
    this.#canvas.prepend(arrange(cards));
    const [across, down] = this.#zoomsToFit();
    this.#zoomTo(clamp(down < LEAST_LEGIBLE ? across : Math.min(across, down), LEAST_LEGIBLE, 1));
    cards
      .get(centre)
      ?.scrollIntoView({ block: centre === this.blocks[0] ? "end" : "center", inline: "center" });
    const { edges, instructions, loops } = this.census;
    const counts = [
      counted(this.blocks.length, "block"),
      counted(edges, "edge"),
      counted(loops, "loop"),
    ];
    const part = ` Too large to read whole: these are the ${blocks.length} blocks around ${centre.label}. Point at the source, or follow a link, to see others.`;
    this.#summary.textContent = `${counts.join(", ")}, ${counted(instructions, "instruction")}.${this.isWhole ? "" : part}`;
  }

  /** @param {Block} block */
  #card(block) {
    const heading = box("title", span("label", block.label));
    const lines = abridged(block.entries).map(({ text, row, mark }) => {
      const words = colourListing(shortened(text, MOST_BLOCK_COLUMNS).replace(/^ {4}/, "\t"));
      const title = text.length > MOST_BLOCK_COLUMNS ? shortened(text.trim(), 1000) : undefined;
      return html("div", { class: `line ${mark ?? ""}`, "data-row": row, title }, words);
    });
    const [from, to] = [
      this.#links("from", block.predecessors),
      this.#links("to", block.successors),
    ];
    return box(block.isNew ? "block new" : "block", from, heading, ...lines, to);
  }

  /**
   * Links to those of the blocks that are not drawn.
   * @param {string} word
   * @param {Block[]} blocks
   */
  #links(word, blocks) {
    const hidden = [...new Set(blocks)].filter((block) => !this.#shown.has(block));
    const links = hidden.slice(0, 4).map((block) =>
      button({ id: `${word}-${blocks[0].label}-${block.label}` }, [block.label], () => {
        this.#draw(block);
        this.#pane.focus();
      }),
    );
    const rest = hidden.length > links.length ? `and ${hidden.length - links.length} more` : "";
    return links.length > 0 ? box("links", word, ...links, rest) : "";
  }

  /** The zoom at which the picture just fits across its pane, and that at which it fits down. */
  #zoomsToFit() {
    const [pane, canvas] = [this.#pane, this.#canvas];
    return [
      pane.clientWidth / (canvas.offsetWidth + 2),
      pane.clientHeight / (canvas.offsetHeight + 2),
    ];
  }

  /** @param {number} zoom */
  #zoomTo(zoom) {
    this.#zoom = clamp(zoom, 0.1, 2);
    this.#canvas.style.zoom = String(this.#zoom);
  }
}

/**
 * @param {Entry[]} entries
 * @returns {Entry[]}
 */
function abridged(entries) {
  if (entries.length <= MOST_BLOCK_LINES) return entries;
  const kept = MOST_BLOCK_LINES / 2 - 2;
  const text = `⋯ ${counted(entries.length - 2 * kept, "more instruction")}`;
  return [...entries.slice(0, kept), { text, row: 0, mark: "gap" }, ...entries.slice(-kept)];
}
