// The first two views: any stage as a listing, and those that have blocks as a graph.

import { arrowKeys, caption, choices, whyDropped } from "./controls.js";
import { box } from "./dom.js";
import { FlowPicture } from "./flow-picture.js";
import { listingOf } from "./listing.js";
import { entriesOf, record } from "./record.js";
import { choose, state } from "./state.js";

/** @typedef {{key: Exclude<keyof Story, "remarks" | "passes" | "rounds">, name: string, about: string}} Stage */

/** @type {Stage[]} */
const STAGES = [
  {
    key: "select",
    name: "Selection tree",
    about: "Each expression is a tree of x86's operators, simplified as it is built.",
  },
  {
    key: "rtl",
    name: "RTL",
    about: "Three-address instructions in basic blocks, over any number of pseudo-registers.",
  },
  {
    key: "optimized",
    name: "Optimized RTL",
    about: "The RTL as the last pass of the optimizer leaves it.",
  },
  {
    key: "ertl",
    name: "ERTL",
    about: "x86's two-address instructions, with the calling convention spelled out as moves.",
  },
  {
    key: "ltl",
    name: "LTL",
    about: "Every pseudo-register has become a machine register or a place in the frame.",
  },
  {
    key: "assembly",
    name: "Assembly",
    about: "The blocks in their final order, after the peephole pass.",
  },
];

/**
 * The chosen one of the stages that the function reached, or else the nearest before it.
 * @param {Stage[]} stages
 * @param {string} chosen
 * @param {Story} story
 * @param {Summary} summary
 */
function stageChooser(stages, chosen, story, summary) {
  const isReached = (/** @type {Stage} */ { key }) =>
    story[key].length > 0 && (key !== "optimized" || record.level > 0);
  const reached = stages.filter(isReached);
  const rank = STAGES.findIndex(({ key }) => key === chosen);
  const stage = reached.findLast((stage) => STAGES.indexOf(stage) <= rank) ?? reached[0];
  const go = (/** @type {string} */ key) => choose({ stage: key });
  const buttons = choices(
    "stage",
    reached.map(({ key, name }) => [key, name]),
    stage.key,
    go,
  );
  const about = caption(summary.compiled ? stage.about : `${stage.about} ${whyDropped(summary)}`);
  return {
    stage,
    toolbar: box("toolbar", buttons, about),
    keys: arrowKeys(
      reached.map(({ key }) => key),
      stage.key,
      go,
    ),
  };
}

/**
 * @param {Story} story
 * @param {Summary} summary
 * @returns {View}
 */
export function stagesView(story, summary) {
  const { stage, toolbar, keys } = stageChooser(STAGES, state.stage || "assembly", story, summary);
  const { rows, light } = listingOf(stage.name, entriesOf(story[stage.key]));
  rows.element.classList.toggle("assembly", stage.key === "assembly");
  return { children: [toolbar, rows.element], light, keys };
}

/**
 * @param {Story} story
 * @param {Summary} summary
 * @returns {View}
 */
export function flowView(story, summary) {
  const { stage, toolbar, keys } = stageChooser(
    STAGES.slice(1, -1),
    state.stage || "optimized",
    story,
    summary,
  );
  const picture = new FlowPicture(entriesOf(story[stage.key]));
  return {
    children: [toolbar, ...picture.children],
    mounted: () => picture.mounted(),
    light: picture.light,
    keys: { ...keys, ...picture.keys },
  };
}
