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
  const list = html("div", { class: "passes", role: "group", "aria-label": "Passes" }, [
    ...story.passes.map((pass, index) => passButton(pass, index + 1, index + 1 === number)),
    summary.compiled ? "" : caption(whyDropped(summary)),
  ]);
  const stops = numbers.filter((each) => each === number || busy.includes(each));
  return {
    children: [box("split", list, box("stack", box("toolbar", forms, about), ...body.children))],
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
  pairRewrites(diff);
  const { rows, light } = listingOf("Diff", diff.length > MOST_UNFOLDED ? folded(diff) : diff);
  return { children: [rows.element], light };
}

/**
 * Pairs each added line with a line just removed that comes from the same row and does the same
 * kind of thing, so that the words that differ can be set off.
 * @param {Entry[]} diff
 */
function pairRewrites(diff) {
  /** @type {Map<string, Entry[]>} */
  const removed = new Map();
  for (const entry of diff) {
    const key = `${entry.row} ${entry.text.match(/^\s*[^\s.(]*/)}`;
    if (entry.mark === "removed") {
      if (!removed.get(key)?.push(entry)) removed.set(key, [entry]);
    } else if (entry.mark === "added") {
      const old = removed.get(key)?.shift();
      if (old) [old.counterpart, entry.counterpart] = [entry.text, old.text];
    } else {
      removed.clear();
    }
  }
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
