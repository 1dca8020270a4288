// The third view: what each run of an optimizer pass changed, as a diff or on the graph.

import { arrowKeys, button, caption, choices, notice, whyDropped } from "./controls.js";
import { box, clamp, counted, html, span } from "./dom.js";
import { FlowPicture } from "./flow-picture.js";
import { listingOf } from "./listing.js";
import { lastDiff, record, withoutRemoved } from "./record.js";
import { choose, state } from "./state.js";

/** A longer diff keeps only `CONTEXT_LINES` around each change. */
const MOST_UNFOLDED = 80;
const CONTEXT_LINES = 4;
/** How many removed lines are searched for the one that an added line rewrites. */
const REWRITE_REACH = 16;

/**
 * @param {Story} story
 * @param {Summary} summary
 * @returns {View}
 */
export function passesView(story, summary) {
  if (story.passes.length === 0) {
    const skipped = record.level === 0 ? "The optimizer does not run at -O0." : whyDropped(summary);
    return notice(skipped);
  }
  const numbers = story.passes.map((_, index) => index + 1);
  const busy = numbers.filter((number) => story.passes[number - 1][1].hunks.length > 0);
  const number = clamp(state.pass || (busy[0] ?? 1), 1, numbers.length);
  const [name, change] = story.passes[number - 1];
  const diff = lastDiff(
    story.rtl,
    story.passes.slice(0, number).map(([, change]) => change),
  );

  const isGraph = state.form === "graph";
  const body = isGraph ? new FlowPicture(withoutRemoved(diff)) : diffView(diff);
  const forms = choices(
    "form",
    [
      ["diff", "Diff"],
      ["graph", "Graph"],
    ],
    isGraph ? "graph" : "diff",
    (form) => choose({ form }),
  );
  const outcome = change.hunks.length > 0 ? "" : " It changed nothing here.";
  const about = caption(html("strong", {}, [name]), `: ${record.passes[name]}.${outcome}`);
  const remarks = name === "vectorize" ? story.remarks.map((remark) => caption(remark)) : [];
  const shown = box("stack", box("toolbar", forms, about), ...remarks, ...body.children);
  const list = html("div", { class: "passes", role: "group", "aria-label": "Passes" }, [
    ...story.passes.map((pass, index) => passButton(pass, index + 1, index + 1 === number)),
    summary.compiled ? "" : caption(whyDropped(summary)),
  ]);
  const stops = numbers.filter((each) => each === number || busy.includes(each));
  return {
    children: [box("split", list, shown)],
    mounted() {
      list
        .querySelector('[aria-pressed="true"]')
        ?.scrollIntoView({ block: "nearest", inline: "nearest" });
      body.mounted?.();
    },
    light: body.light,
    keys: {
      ...body.keys,
      ...arrowKeys(stops, number, (pass) => choose({ pass })),
      g: () => choose({ form: isGraph ? "diff" : "graph" }),
    },
  };
}

/**
 * @param {Story["passes"][number]} pass
 * @param {number} number
 * @param {boolean} isChosen
 */
function passButton([name, { hunks }], number, isChosen) {
  const removed = hunks.reduce((sum, [, count]) => sum + count, 0);
  const added = hunks.reduce((sum, [, , lines]) => sum + lines.length, 0);
  return button(
    { id: `pass-${number}`, class: hunks.length > 0 ? "" : "idle", "aria-pressed": isChosen },
    [
      span("name", name),
      span("plus", added ? `+${added}` : ""),
      span("minus", removed ? `−${removed}` : ""),
    ],
    () => choose({ pass: number }),
  );
}

/**
 * @param {Entry[]} diff
 * @returns {View}
 */
function diffView(diff) {
  const paired = withRewritesPaired(diff);
  const { rows, light } = listingOf("Diff", diff.length > MOST_UNFOLDED ? folded(paired) : paired);
  return { children: [rows.element], light };
}

/**
 * Puts each added line under the removed line that it rewrites: one from the same row that starts
 * with the same word, and is a φ only if it is.
 * @param {Entry[]} diff
 */
function withRewritesPaired(diff) {
  const keyOf = (/** @type {Entry} */ { row, text }) =>
    `${row} ${text.includes("φ")} ${text.match(/^\s*[^\s.(]*/)}`;
  /** @type {Entry[]} */
  const paired = [];
  /** @type {Entry[]} */
  const removed = [];
  let next = 0;
  const flushUpTo = (/** @type {number} */ end) => {
    while (next < end) paired.push(removed[next++]);
  };
  for (const entry of diff) {
    if (entry.mark === "removed") {
      removed.push(entry);
      continue;
    }
    const candidates = entry.mark ? removed.slice(next, next + REWRITE_REACH) : [];
    const index = candidates.findIndex((old) => keyOf(old) === keyOf(entry));
    if (index >= 0)
      [candidates[index].counterpart, entry.counterpart] = [entry.text, candidates[index].text];
    flushUpTo(entry.mark ? next + index + 1 : removed.length);
    paired.push(entry);
  }
  flushUpTo(removed.length);
  return paired;
}

/**
 * Puts a note in place of each long run of lines that did not change.
 * @param {Entry[]} diff
 */
function folded(diff) {
  const changed = diff.flatMap((entry, index) => (entry.mark ? [index] : []));
  if (changed.length === 0) return diff;
  /** @type {Entry[][]} */
  const parts = [];
  let next = 0;
  for (const index of [...changed, diff.length + CONTEXT_LINES]) {
    const hidden = index - CONTEXT_LINES - next;
    if (hidden > 2) {
      parts.push([{ text: `⋯ ${counted(hidden, "unchanged line")}`, row: 0, mark: "gap" }]);
      next += hidden;
    }
    parts.push(diff.slice(next, index + 1 + CONTEXT_LINES));
    next = index + 1 + CONTEXT_LINES;
  }
  return parts.flat();
}
