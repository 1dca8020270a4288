// Draws the interference graph at one moment of its colouring.
//
// The values stand on a ring, in the order of the code, above a row of the machine registers.
// These graphs are nearly cliques, which a force layout would crush together; on a ring no edge
// crosses a node, and nothing moves from step to step.

import { counted, shortened, svg } from "./dom.js";
import { pseudosOf } from "./lanes.js";
import { MACHINE_REGISTERS, paintOf } from "./record.js";
import { adjacencyOf } from "./replay.js";

/** @typedef {import("./replay.js").Replay} Replay */
/** @typedef {Map<number, {x: number, y: number}>} Places */

/** Of a graph with more values, only one and `NEAR_VALUES` of its neighbours are drawn. */
const MOST_VALUES = 36;
const NEAR_VALUES = 20;
/** The room that a value needs on the ring, and a register across and down. */
const VALUE_PITCH = 60;
const REGISTER_PITCH = 58;
const REGISTER_ROW = 42;

export class InterferencePicture {
  element = svg("svg", { id: "interference", role: "img", "aria-label": "Interference graph" });

  /** @param {Round} round */
  constructor(round) {
    this.round = round;
    this.pseudos = pseudosOf(round);
    this.adjacency = adjacencyOf(round);
  }

  /**
   * Returns a sentence that says what was left out, if anything was.
   * @param {Replay} replay
   * @param {number[]} subjects The leaders to pick out. A large graph is drawn around the first.
   */
  draw(replay, subjects) {
    const followers = replay.followers();
    const neighboursOf = (/** @type {number} */ id) =>
      replay.neighboursOf(id, followers.get(id) ?? [], this.adjacency);
    const moves = replay.moves();
    const partnersOf = (/** @type {number} */ id) =>
      moves.flatMap(({ from, to }) => (from === id ? [to] : to === id ? [from] : []));
    const centre = subjects.find((id) => id >= MACHINE_REGISTERS) ?? this.#busiest(replay);
    // Once the graph is empty, the values that will come back can close ranks.
    const isRebuilding = replay.colours.size > this.round.palette.length;
    const all = this.pseudos.filter((id) => !isRebuilding || replay.leaderOf(id) === id);
    const isWhole = all.length <= MOST_VALUES;
    const ring = isWhole
      ? all
      : nearest(centre, [...subjects, ...partnersOf(centre), ...neighboursOf(centre)]);
    const places = this.#place(ring, isWhole ? undefined : centre);

    const leaders = [...places.keys()].filter((id) => replay.leaderOf(id) === id);
    const present = leaders.filter((id) => id >= MACHINE_REGISTERS && !replay.isOnStack(id));
    const neighbours = new Map(present.map((id) => [id, neighboursOf(id)]));
    const nodes = leaders.map((id) => {
      const node = this.#node(id, replay, neighbours.get(id)?.size, followers.get(id) ?? []);
      // Edges come from the middle, so what is written about a colour goes on the outside.
      const isHigh = (places.get(id)?.y ?? 0) < this.element.viewBox.baseVal.height / 3;
      if (isHigh && replay.colours.has(id)) node.querySelector(".note")?.setAttribute("y", "-23");
      node.classList.toggle("subject", subjects.includes(id));
      node.setAttribute("transform", `translate(${places.get(id)?.x} ${places.get(id)?.y})`);
      return node;
    });
    this.element.replaceChildren(...drawEdges(neighbours, moves, places, subjects), ...nodes);
    this.element.classList.toggle("stepping", subjects.length > 0);
    if (isWhole) return "";
    const around = [...neighboursOf(centre)];
    const shown = around.filter((id) => places.has(id)).length;
    const part =
      shown < around.length
        ? `${shown} of its ${counted(around.length, "neighbour")}`
        : "its neighbours";
    return `Too large to read whole: of ${counted(all.length, "value")}, these are ${this.round.values[centre].name} and ${part}.`;
  }

  /**
   * Picks out the edges of a value while it is pointed at.
   * @param {number | undefined} id
   */
  point(id) {
    for (const line of this.element.querySelectorAll("line")) {
      line.classList.toggle("pointed", line.dataset.ends?.split(" ").includes(String(id)) ?? false);
    }
  }

  /**
   * The leader of the value with the most neighbours, of those not merged into a register.
   * @param {Replay} replay
   */
  #busiest(replay) {
    const free = this.pseudos.filter((id) => replay.leaderOf(id) >= MACHINE_REGISTERS);
    free.sort((first, second) => this.adjacency[second].length - this.adjacency[first].length);
    return free.length > 0 ? replay.leaderOf(free[0]) : this.round.palette[0];
  }

  /**
   * Also sizes the picture: as large as its pane, or larger and shrunk if the nodes need the room.
   * @param {number[]} ring
   * @param {number | undefined} centre
   */
  #place(ring, centre) {
    const { palette } = this.round;
    const pane = this.element.getBoundingClientRect();
    const rows = REGISTER_PITCH * palette.length > pane.width ? 2 : 1;
    const [columns, floor] = [Math.ceil(palette.length / rows), 30 + REGISTER_ROW * rows];
    const around = Math.max(200, 2 * Math.hypot(pane.width - 120, pane.height - floor - 72));
    const scale = Math.max(
      1,
      (VALUE_PITCH * ring.length) / around,
      (REGISTER_PITCH * columns) / (pane.width || 1),
    );
    const [width, height] = [scale * pane.width, scale * pane.height];
    this.element.setAttribute("viewBox", `0 0 ${width} ${height}`);
    const middle = { x: width / 2, y: (height - floor) / 2 + 6 };
    const radius = {
      x: Math.min(middle.x - 60, 1.5 * middle.y),
      y: Math.min(middle.y - 36, 1.2 * middle.x),
    };
    /** @type {Places} */
    const places = new Map(
      spreadOnEllipse(ring.length, radius).map(({ x, y }, index) => [
        ring[index],
        { x: middle.x + x, y: middle.y + y },
      ]),
    );
    if (centre !== undefined) places.set(centre, middle);
    // The rows are staggered, so that edges reach the lower one between the nodes of the upper.
    const pitch = Math.min(84 / rows, (width - REGISTER_PITCH) / (palette.length - 1));
    for (const [index, register] of palette.entries()) {
      const x = middle.x + pitch * (index - (palette.length - 1) / 2);
      places.set(register, { x, y: height - floor + REGISTER_ROW * (1 + (index % rows)) - 4 });
    }
    return places;
  }

  /**
   * @param {number} id
   * @param {Replay} replay
   * @param {number | undefined} degree
   * @param {number[]} followers
   */
  #node(id, replay, degree, followers) {
    const { values, palette } = this.round;
    const [colour, isRegister] = [replay.colours.get(id), id < MACHINE_REGISTERS];
    const name = shortened(values[id].name, 11);
    const width = Math.max(isRegister ? 46 : 36, 7.4 * name.length + 16);
    const parts = [
      svg("title", {}, [[id, ...followers].map((member) => values[member].name).join(", ")]),
      svg("rect", { x: -width / 2, y: -13, width, height: 26, rx: isRegister ? 4 : 13 }),
      svg("text", { class: "name" }, [name]),
    ];
    const merged =
      followers.length === 1
        ? `+${shortened(values[followers[0]].name, 7)}`
        : `+${followers.length} more`;
    const fate =
      colour === undefined || isRegister ? "" : colour === null ? "spilled" : values[colour].name;
    const note = fate || (followers.length > 0 ? merged : "");
    if (note) parts.push(svg("text", { class: "note", y: 23 }, [note]));
    if (degree !== undefined && colour === undefined) {
      parts.push(drawDegree(degree, degree >= palette.length, width / 2 - 2));
    }
    const look = replay.isOnStack(id)
      ? "stacked"
      : colour === undefined
        ? ""
        : `coloured ${paintOf(colour)}`;
    return svg("g", { class: `node ${look}`, "data-value": id }, parts);
  }
}

/**
 * The interferences, and over them the moves, of the values that have a place.
 * @param {Map<number, Set<number>>} neighbours
 * @param {ReturnType<Replay["moves"]>} moves
 * @param {Places} places
 * @param {number[]} subjects
 */
function drawEdges(neighbours, moves, places, subjects) {
  /** @type {(kind: string, from: number, to: number) => SVGElement[]} */
  const edge = (kind, from, to) => {
    const [start, end] = [places.get(from), places.get(to)];
    if (!start || !end) return [];
    const isActive = [from, to].some((id) => id >= MACHINE_REGISTERS && subjects.includes(id));
    const ends = { x1: start.x, y1: start.y, x2: end.x, y2: end.y, "data-ends": `${from} ${to}` };
    return [svg("line", { class: `${kind} ${isActive ? "active" : ""}`, ...ends })];
  };
  const conflicts = [...neighbours].flatMap(([id, others]) =>
    [...others]
      .filter((other) => other < id)
      .flatMap((other) =>
        edge(other < MACHINE_REGISTERS ? "conflict fixed" : "conflict", id, other),
      ),
  );
  const copies = moves.flatMap(({ from, to, isFrozen }) => {
    const stays = isFrozen || neighbours.get(Math.max(from, to))?.has(Math.min(from, to));
    return edge(stays ? "move kept" : "move", from, to);
  });
  return [...conflicts, ...copies];
}

/**
 * The badge on a node's shoulder, as wide as its digits need.
 * @param {number} degree
 * @param {boolean} isHigh
 * @param {number} x
 */
function drawDegree(degree, isHigh, x) {
  const width = Math.max(18, 6 * String(degree).length + 6);
  return svg("g", { class: isHigh ? "degree high" : "degree", transform: `translate(${x} -13)` }, [
    svg("rect", { x: -width / 2, y: -9, width, height: 18, rx: 9 }),
    svg("text", {}, [String(degree)]),
  ]);
}

/**
 * The first few of the values that are pseudo-registers, without the centre.
 * @param {number} centre
 * @param {number[]} ids
 */
function nearest(centre, ids) {
  const others = [...new Set(ids)].filter((id) => id >= MACHINE_REGISTERS && id !== centre);
  return others.slice(0, NEAR_VALUES).sort((first, second) => first - second);
}

/**
 * Points around an ellipse, clockwise from the top. Nodes are wider than tall, so they stand
 * further apart where the curve runs across.
 * @param {number} count
 * @param {{x: number, y: number}} radius
 */
function spreadOnEllipse(count, radius) {
  let length = 0;
  const samples = Array.from({ length: 720 }, (_, index) => {
    const angle = (index * Math.PI) / 360;
    const sample = { x: radius.x * Math.sin(angle), y: -radius.y * Math.cos(angle), length };
    length += Math.hypot(0.7 * radius.x * Math.cos(angle), radius.y * Math.sin(angle));
    return sample;
  });
  const at = (/** @type {number} */ part) =>
    samples.find((sample) => sample.length >= part * length) ?? samples[0];
  return Array.from({ length: count }, (_, index) => at(index / count));
}
