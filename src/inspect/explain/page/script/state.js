// What the reader has chosen. It is kept in the address, so that a link or a reload returns to it.

import { record } from "./record.js";

/** A spill is the most instructive thing that a function can have. */
function firstFunction() {
  const { functions } = record;
  const choice =
    functions.find(({ spills }) => spills > 0) ?? functions.find(({ compiled }) => compiled);
  return (choice ?? functions[0])?.name ?? "";
}

const DEFAULTS = {
  function: firstFunction(),
  view: "stages",
  // An empty `stage` or `lanes`, or a `pass` of zero, leaves the choice to the view.
  stage: "",
  // A second stage to show, or "previous".
  beside: "",
  pass: 0,
  form: "diff",
  round: 1,
  lanes: "",
  step: 0,
};

export const state = { ...DEFAULTS };

export function readAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  for (const [name, fallback] of Object.entries(DEFAULTS)) {
    const given = address.get(name) ?? fallback;
    const value =
      typeof fallback === "number" ? Number.parseInt(`${given}`, 10) || fallback : given;
    Object.assign(state, { [name]: value });
  }
}

let addressTimer = 0;

/**
 * Changes the state, for a view that shows the change by itself.
 * @param {Partial<typeof state>} change
 */
export function remember(change) {
  Object.assign(state, change);
  const fallbacks = Object.values(DEFAULTS);
  const chosen = Object.entries(state).filter(([, value], index) => value !== fallbacks[index]);
  const address = new URLSearchParams(chosen.map(([name, value]) => [name, String(value)]));
  // Browsers ration changes of the address, and a held key would use them up.
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", `#${address}`), 150);
}

/**
 * Changes the state, and has the page drawn again.
 * @param {Partial<typeof state>} change
 */
export function choose(change) {
  remember(change);
  dispatchEvent(new Event("choice"));
}

/** @param {string} name */
export function chooseFunction(name) {
  choose({ function: name, pass: 0, round: 1, lanes: "", step: 0 });
}
