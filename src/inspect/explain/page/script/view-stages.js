// The first two views: one stage or two as listings, and those that have blocks as a graph.

import { arrowKeys, caption, choices, whyDropped } from "./controls.js";
import { box, html, numberAt } from "./dom.js";
import { FlowPicture } from "./flow-picture.js";
import { listingOf } from "./listing.js";
import { entriesOf, record } from "./record.js";
import { followPointer } from "./spotlight.js";
import { choose, state } from "./state.js";

/** @typedef {{key: Exclude<keyof Story, "remarks" | "passes" | "rounds">, name: string, about: string}} Stage */

/** @type {Stage[]} */
const STAGES = [
  {
    key: "syntax",
    name: "Syntax tree",
    about: "The function as it is parsed, with each operator before its operands.",
  },
  {
    key: "typed",
    name: "Typed tree",
    about: "Names are resolved, and every operation and conversion has its type.",
  },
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
    reached,
    buttons,
    about,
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
  const { stage, reached, buttons, about, keys } = stageChooser(
    STAGES,
    state.stage,
    story,
    summary,
  );
  const other =
    state.beside === "previous"
      ? reached[reached.indexOf(stage) - 1]
      : reached.find(({ key }) => key === state.beside);
  const shown = reached.filter((each) => each === stage || each === other);
  const listings = shown.map((each) => stageListing(each, story, each === stage));
  const panes = listings.map(({ rows }, index) =>
    box("stack", shown.length > 1 ? box("pane-title", shown[index].name) : "", rows.element),
  );
  spotlightAcross(listings);
  return {
    children: [box("toolbar", buttons, about, besideMenu(reached)), box("split pair", ...panes)],
    light(rows, reveals) {
      for (const listing of listings) listing.light(rows, reveals);
    },
    tinted: new Set(shown.flatMap(({ key }) => story[key].map(([, row]) => row || -1))),
    keys: { ...keys, b: () => choose({ beside: state.beside ? "" : "previous" }) },
  };
}

/**
 * @param {Stage} stage
 * @param {Story} story
 * @param {boolean} isChosen
 */
function stageListing({ key, name }, story, isChosen) {
  const entries = entriesOf(story[key]);
  const listing = listingOf(name, entries);
  listing.rows.element.id = isChosen ? "listing" : "beside";
  listing.rows.element.classList.add(key);
  listing.rows.classify("tinted", (index) => entries[index].row > 0);
  return listing;
}

/**
 * The spotlight scrolls only the pane that the pointer is not in, so each listing scrolls the other.
 * @param {ReturnType<typeof listingOf>[]} listings
 */
function spotlightAcross(listings) {
  for (const [index, { rows }] of listings.entries()) {
    const rowAt = (/** @type {Event} */ event) => numberAt(event, "source");
    followPointer(rows.element, rowAt, (row) => {
      if (row) listings[1 - index]?.light(new Set([row]), true);
    });
  }
}

/** @param {Stage[]} stages */
function besideMenu(stages) {
  const options = [
    { key: "", name: "Alone" },
    { key: "previous", name: "Beside the stage before" },
    ...stages.map(({ key, name }) => ({ key, name: `Beside: ${name}` })),
  ];
  const menu = html(
    "select",
    { id: "beside-menu", "aria-label": "A second stage", title: "A second stage (b)" },
    options.map(({ key, name }) => html("option", { value: key }, [name])),
  );
  menu.value = options.some(({ key }) => key === state.beside) ? state.beside : "";
  menu.addEventListener("change", () => choose({ beside: menu.value }));
  return menu;
}

/**
 * @param {Story} story
 * @param {Summary} summary
 * @returns {View}
 */
export function flowView(story, summary) {
  const { stage, buttons, about, keys } = stageChooser(
    STAGES.filter(({ key }) => ["rtl", "optimized", "ertl", "ltl"].includes(key)),
    state.stage || "optimized",
    story,
    summary,
  );
  const picture = new FlowPicture(entriesOf(story[stage.key]));
  return {
    children: [box("toolbar", buttons, about), ...picture.children],
    mounted: () => picture.mounted(),
    light: picture.light,
    keys: { ...keys, ...picture.keys },
  };
}
