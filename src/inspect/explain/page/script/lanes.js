// Lays live ranges out in vertical lanes beside the ERTL, and draws them as bars.

import { html, shortened, svg } from "./dom.js";
import { MACHINE_REGISTERS, paintOf } from "./record.js";
import { ROW_HEIGHT } from "./rows.js";

/** @typedef {{name: string, register: number | null, values: number[]}} Lane */

const LANE_WIDTH = 18;
/** Spilled values beyond what these lanes can keep apart share the last one. */
const MOST_SPILL_LANES = 24;

/**
 * The pseudo-registers, by where they first occur.
 * @param {Round} round
 */
export function pseudosOf({ values }) {
  const ids = [...values.keys()].slice(MACHINE_REGISTERS);
  return ids.sort((first, second) => values[first].accesses[0] - values[second].accesses[0]);
}

/**
 * @param {Round} round
 * @returns {Lane[]}
 */
export function lanesByValue(round) {
  return pseudosOf(round).map((id) => {
    const { name, register } = round.values[id];
    return { name, register, values: [id] };
  });
}

/**
 * A lane for each register, which also shows its fixed uses, and as many as the spills need.
 * @param {Round} round
 * @returns {Lane[]}
 */
export function lanesByRegister({ palette, values }) {
  const holding = (/** @type {number | null} */ register) =>
    [...values.keys()].filter((id) => values[id].register === register);
  const startOf = (/** @type {number} */ id) => values[id].spans[0]?.[0] ?? 0;
  const endOf = (/** @type {number} */ id) => values[id].spans.at(-1)?.[1] ?? 0;
  /** @type {number[][]} */
  const spills = [];
  for (const id of holding(null).sort((first, second) => startOf(first) - startOf(second))) {
    const free = spills.find((lane) => endOf(lane[lane.length - 1]) < startOf(id));
    if (!(free ?? spills[MOST_SPILL_LANES - 1])?.push(id)) spills.push([id]);
  }
  return [
    ...palette.map((register) => ({
      name: values[register].name,
      register,
      values: holding(register),
    })),
    ...spills.map((ids) => ({ name: "spilled", register: null, values: ids })),
  ];
}

/** @param {Lane[]} lanes */
export function widthOfLanes(lanes) {
  return LANE_WIDTH * lanes.length;
}

/** @param {Lane[]} lanes */
export function drawLaneNames(lanes) {
  return lanes.map(({ name, register, values }) => {
    const only = values.length === 1 ? values[0] : undefined;
    const attributes = { class: `lane-name ${paintOf(register)}`, title: name, "data-value": only };
    return html("span", attributes, [shortened(name, 9)]);
  });
}

/**
 * The bars beside the lines from `from` up to `to`. A bar runs from a write, which is a dot, past
 * its reads, which are rings.
 * @param {Lane[]} lanes
 * @param {Round} round
 * @param {number} from
 * @param {number} to
 */
export function drawBars(lanes, round, from, to) {
  const yOf = (/** @type {number} */ point) => (point / 2 - from) * ROW_HEIGHT;
  const isHere = (/** @type {number} */ point) => 2 * from <= point && point < 2 * to;
  const bars = lanes.flatMap((lane, number) =>
    lane.values.flatMap((id) => {
      const { spans, accesses, register } = round.values[id];
      const x = LANE_WIDTH * (number + 0.5);
      const lines = spans
        .filter(([first, last]) => first < 2 * to && last >= 2 * from)
        .map(([first, last]) => svg("line", { x1: x, x2: x, y1: yOf(first), y2: yOf(last + 1) }));
      const marks = accesses
        .filter(isHere)
        .map((point) =>
          svg("circle", { class: point % 2 ? "write" : "read", cx: x, cy: yOf(point | 1), r: 4 }),
        );
      const kind = id < MACHINE_REGISTERS ? "bar fixed" : "bar";
      const attributes = { class: `${kind} ${paintOf(register)}`, "data-value": id };
      return lines.length + marks.length > 0 ? [svg("g", attributes, [...lines, ...marks])] : [];
    }),
  );
  const size = { width: widthOfLanes(lanes), height: (to - from) * ROW_HEIGHT };
  return svg("svg", { class: "bars", ...size, "aria-hidden": true }, bars);
}

/**
 * How many of the values that have a bar are live as each line ends.
 * @param {Round} round
 * @param {Lane[]} lanes
 * @param {number} length
 */
export function pressureOf({ values }, lanes, length) {
  const counts = new Int32Array(2 * length + 1);
  for (const id of lanes.flatMap((lane) => lane.values)) {
    for (const [first, last] of values[id].spans) {
      counts[first]++;
      counts[last + 1]--;
    }
  }
  for (let point = 1; point < counts.length; point++) counts[point] += counts[point - 1];
  return counts.filter((_, point) => point % 2 === 1);
}
