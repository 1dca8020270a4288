// Shows the lines of any stage, each with the number of its source line, and lights them.

import { box, html, span } from "./dom.js";
import { hueOf, lineNumber } from "./record.js";
import { Rows } from "./rows.js";
import { spotlight } from "./spotlight.js";
import { colourListing } from "./syntax.js";

const SIGNS = { added: "+", removed: "−", gap: "" };

/**
 * Sets off the words that the other line does not have.
 * @param {string} text
 * @param {string} other
 */
function contrasted(text, other) {
  const separator = /([^\p{L}\p{N}_#.]+)/u;
  const known = new Set(other.split(separator));
  const isNew = (/** @type {string} */ word, /** @type {number} */ index) =>
    index % 2 === 0 && word !== "" && !known.has(word);
  return text
    .split(separator)
    .map((word, index) => (isNew(word, index) ? html("mark", {}, [word]) : word));
}

/** @param {Entry} entry */
export function drawEntry({ text, row, mark, counterpart }) {
  const words = counterpart === undefined ? colourListing(text) : contrasted(text, counterpart);
  const sign = span("sign", mark ? SIGNS[mark] : "");
  const line = box(mark ?? "", span("gutter", lineNumber(row)), sign, span("text", ...words));
  line.style.setProperty("--hue", hueOf(row));
  line.dataset.source = String(row);
  return line;
}

/**
 * @param {string} label
 * @param {Entry[]} entries
 * @param {Partial<import("./rows.js").RowsOptions>} extras
 */
export function listingOf(label, entries, extras = {}) {
  const rows = new Rows({
    label,
    texts: entries.map((entry) => entry.text),
    draw: (index) => drawEntry(entries[index]),
    onPoint: (index) => spotlight.point(index === undefined ? [] : [entries[index].row], "view"),
    onChoose: (index) => spotlight.hold([entries[index].row], "view"),
    ...extras,
  });
  rows.element.id = "listing";
  /** @type {NonNullable<View["light"]>} */
  const light = (lit, reveals) => {
    const isLit = (/** @type {number} */ index) => lit.has(entries[index].row);
    rows.classify("lit", isLit);
    if (reveals) rows.reveal(isLit);
  };
  return { rows, light };
}
