// The buttons and the notes that the views share.

import { box, clamp, counted, html, listed } from "./dom.js";
import { MACHINE_REGISTERS, record } from "./record.js";
import { choose, state } from "./state.js";

/**
 * A button keeps its `id` when the view is drawn again, and with it the keyboard's focus.
 * @param {import("./dom.js").Attributes & {id: string}} attributes
 * @param {import("./dom.js").Child[]} children
 * @param {() => void} action
 */
export function button(attributes, children, action) {
  const element = html("button", { type: "button", ...attributes }, children);
  element.addEventListener("click", action);
  return element;
}

/**
 * A row of buttons of which one is pressed.
 * @template {string | number} T
 * @param {string} name
 * @param {[value: T, label: string][]} options
 * @param {T} current
 * @param {(value: T) => void} action
 */
export function choices(name, options, current, action) {
  const buttons = options.map(([value, label]) =>
    button({ id: `${name}-${value}`, "aria-pressed": value === current }, [label], () =>
      action(value),
    ),
  );
  return html("div", { class: `choices ${name}`, role: "group", "aria-label": name }, buttons);
}

/** On a narrow screen, scrolls each row of buttons so that the pressed one is in the middle. */
export function revealChoices() {
  for (const row of document.querySelectorAll(".choices")) {
    const pressed = row.querySelector('[aria-pressed="true"]');
    if (!pressed) continue;
    const [inner, outer] = [pressed, row].map((element) => element.getBoundingClientRect());
    row.scrollLeft += inner.x + inner.width / 2 - (outer.x + outer.width / 2);
  }
}

/**
 * The keys that go to the previous and the next of the values.
 * @template T
 * @param {T[]} values
 * @param {T} current
 * @param {(value: T) => void} action
 */
export function arrowKeys(values, current, action) {
  const go = (/** @type {number} */ distance) =>
    action(values[clamp(values.indexOf(current) + distance, 0, values.length - 1)]);
  return { ArrowLeft: () => go(-1), ArrowRight: () => go(1) };
}

/** @param {import("./dom.js").Child[]} children */
export function caption(...children) {
  return html("p", { class: "caption", "aria-live": "polite" }, children);
}

/**
 * A view that has nothing to show, and says why.
 * @param {string} text
 * @returns {View}
 */
export function notice(text) {
  return { children: [box("notice", text)] };
}

/** @param {Summary} summary */
export function whyDropped({ name, hosts }) {
  const cause =
    hosts.length > 0
      ? `${name} was inlined into ${listed(hosts)}, and no call of it is left`
      : `No call of ${name} is left, because it was unused or was inlined and folded away`;
  return `${cause}. So it is dropped, and never reaches the back end.${record.level > 0 ? " -O0 keeps it." : ""}`;
}

/**
 * The chosen round of allocation, with the buttons and the key that choose another.
 * @param {Story} story
 */
export function roundChooser({ rounds }) {
  const number = clamp(state.round, 1, rounds.length);
  const go = (/** @type {number} */ round) => choose({ round, step: 0 });
  /** @type {[number, string][]} */
  const options = rounds.map((round, index) => {
    const pseudos = round.values.slice(MACHINE_REGISTERS);
    const spills = round.early + pseudos.filter(({ register }) => register === null).length;
    const title = round.title.replace("round", "Round");
    return [index + 1, title + (spills > 0 ? ` · ${counted(spills, "spill")}` : "")];
  });
  return {
    index: number - 1,
    element: choices("round", options, number, go),
    keys: { r: () => go((number % rounds.length) + 1) },
  };
}
