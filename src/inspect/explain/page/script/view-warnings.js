// The last view: the file's warnings, each of which lights its line.

import { notice } from "./controls.js";
import { box, html, numberAt, span } from "./dom.js";
import { lineNumber, record } from "./record.js";
import { followPointer, spotlight } from "./spotlight.js";

/** @returns {View} */
export function warningsView() {
  if (record.warnings.length === 0) return notice("This file draws no warning.");
  const cards = record.warnings.map(({ row, name, message, help }) =>
    html("div", { class: "warning", "data-row": row }, [
      box("place", `Line ${lineNumber(row)}`, span("flag", `-W${name}`)),
      html("p", {}, withCode(message)),
      ...help.map((advice) => html("p", { class: "advice" }, withCode(advice))),
    ]),
  );
  const list = html("div", { id: "warnings", tabindex: 0, "aria-label": "Warnings" }, cards);
  const rowAt = (/** @type {Event} */ event) => numberAt(event, "row");
  followPointer(list, rowAt, (row) => spotlight.point([row ?? 0], "view"));
  list.addEventListener("click", (event) => spotlight.hold([rowAt(event) ?? 0], "view"));
  return {
    children: [list],
    light(rows, reveals) {
      for (const card of cards) card.classList.toggle("lit", rows.has(Number(card.dataset.row)));
      if (reveals) list.querySelector(".lit")?.scrollIntoView({ block: "nearest" });
    },
  };
}

/**
 * A message quotes code in backticks.
 * @param {string} message
 */
function withCode(message) {
  return message.split("`").map((part, index) => (index % 2 ? html("code", {}, [part]) : part));
}
