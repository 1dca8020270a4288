// Starts the page: the header, the two panes, and the keys.

import { arrowKeys, choices, notice, revealChoices } from "./controls.js";
import { byId, counted, html } from "./dom.js";
import { record, storyOf } from "./record.js";
import { SourcePane } from "./source.js";
import { spotlight } from "./spotlight.js";
import { choose, chooseFunction, readAddress, state } from "./state.js";
import { colouringView } from "./view-colouring.js";
import { passesView } from "./view-passes.js";
import { rangesView } from "./view-ranges.js";
import { flowView, stagesView } from "./view-stages.js";
import { warningsView } from "./view-warnings.js";

/** @type {{key: string, name: string, make: (story: Story, summary: Summary) => View}[]} */
const VIEWS = [
  { key: "stages", name: "Stages", make: stagesView },
  { key: "flow", name: "Control flow", make: flowView },
  { key: "passes", name: "Passes", make: passesView },
  { key: "ranges", name: "Live ranges", make: rangesView },
  { key: "colouring", name: "Colouring", make: colouringView },
  { key: "warnings", name: `Warnings (${record.warnings.length})`, make: warningsView },
];

const sourcePane = new SourcePane();
const functionMenu = /** @type {HTMLSelectElement} */ (byId("function"));
let view = notice("This file defines no function.");
/** @type {Summary | undefined} */
let shownFunction;

function drawPage() {
  const focused = document.activeElement?.id ?? "";
  const index = Math.max(
    0,
    record.functions.findIndex(({ name }) => name === state.function),
  );
  const summary = record.functions.at(index);
  const { key, make } = VIEWS.find(({ key }) => key === state.view) ?? VIEWS[0];
  const tabs = choices(
    "view",
    VIEWS.map(({ key, name }) => [key, name]),
    key,
    (view) => choose({ view }),
  );
  byId("views").replaceChildren(tabs);
  functionMenu.selectedIndex = index;

  view.unmounted?.();
  if (summary) view = make(storyOf(index), summary);
  byId("view").replaceChildren(...view.children);
  view.mounted?.();
  revealChoices();
  sourcePane.tint(view.tinted);
  if (summary && summary !== shownFunction) sourcePane.show(summary);
  shownFunction = summary;
  spotlight.panes.view = view.light;
  spotlight.point(spotlight.held, "source");
  document.getElementById(focused)?.focus({ preventScroll: true });
}

/** @param {Summary} summary */
function functionOption({ name, compiled, spills, hosts }) {
  const fate = hosts.length > 0 ? "inlined" : "dropped";
  const remark = compiled ? spills > 0 && counted(spills, "spill") : fate;
  return html("option", { value: name }, [remark ? `${name} (${remark})` : name]);
}

function toggleTheme() {
  const { style } = document.documentElement;
  const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : prefersDark;
  style.colorScheme = isDark ? "light" : "dark";
}

function toggleSource() {
  const pane = byId("source");
  pane.hidden = !pane.hidden;
  byId("show-source").setAttribute("aria-pressed", String(!pane.hidden));
}

/** @returns {Record<string, () => void>} */
function pageKeys() {
  const names = record.functions.map(({ name }) => name);
  const functions = arrowKeys(names, shownFunction?.name ?? "", chooseFunction);
  return {
    ...Object.fromEntries(VIEWS.map(({ key }, index) => [index + 1, () => choose({ view: key })])),
    "[": functions.ArrowLeft,
    "]": functions.ArrowRight,
    ArrowUp: () => sourcePane.rows.move(-1),
    ArrowDown: () => sourcePane.rows.move(1),
    s: toggleSource,
    t: toggleTheme,
    "?": () => byId("help").togglePopover(),
  };
}

/**
 * Whether the focused element, or the browser, has its own use for the key.
 * @param {KeyboardEvent} event
 */
function isSpokenFor({ key, target, ctrlKey, metaKey, altKey, defaultPrevented }) {
  const isOn = (/** @type {string} */ selector) =>
    target instanceof Element && target.matches(selector);
  // Some keyboards need Alt, or Ctrl and Alt, for a bracket.
  const isShortcut = metaKey || ((ctrlKey || altKey) && !(altKey && "[]".includes(key)));
  return (
    defaultPrevented ||
    isShortcut ||
    (isOn("select") && !/^[\d[\]?]$/.test(key)) ||
    (isOn("button") && key === " ") ||
    (isOn(".picture") && (key === "ArrowUp" || key === "ArrowDown"))
  );
}

/**
 * The arrows alone go from stage to stage, which leaves the browser no way to scroll across.
 * @param {number} direction
 */
function scrollAcross(direction) {
  const panes = ".rows, .picture";
  const pane = document.activeElement?.closest(panes) ?? byId("view").querySelector(panes);
  pane?.scrollBy((direction * pane.clientWidth) / 4, 0);
}

/** @type {Record<string, () => void>} */
const SHIFTED_KEYS = { ArrowLeft: () => scrollAcross(-1), ArrowRight: () => scrollAcross(1) };

/** @param {KeyboardEvent} event */
function pressKey(event) {
  if (isSpokenFor(event)) return;
  if (event.key === "Escape") spotlight.hold([], "source");
  const action = { ...pageKeys(), ...view.keys, ...(event.shiftKey && SHIFTED_KEYS) }[event.key];
  if (action === undefined) return;
  action();
  // Escape also closes the help.
  if (event.key !== "Escape") event.preventDefault();
}

function start() {
  const file = record.files[0].name;
  document.title = `${file} · minicc`;
  byId("file").append(file.slice(file.lastIndexOf("/") + 1));
  byId("file").title = `${file}, compiled by minicc ${record.version}`;
  byId("settings").append(`-O${record.level} · ${record.registers} registers`);
  byId("source").append(sourcePane.rows.element);
  spotlight.panes.source = sourcePane.light;
  for (const summary of record.functions) functionMenu.append(functionOption(summary));
  functionMenu.hidden = record.functions.length === 0;

  functionMenu.addEventListener("change", () => chooseFunction(functionMenu.value));
  byId("theme").addEventListener("click", toggleTheme);
  byId("show-source").addEventListener("click", toggleSource);
  addEventListener("keydown", pressKey);
  addEventListener("choice", drawPage);
  addEventListener("resize", revealChoices);
  const followAddress = () => {
    readAddress();
    drawPage();
  };
  addEventListener("hashchange", followAddress);
  followAddress();
}

start();
