// Works out what the interference graph is like after any number of the colouring's steps.

import { MACHINE_REGISTERS } from "./record.js";

/** A value stands for all that has been merged into it, and is their leader. */
export class Replay {
  /**
   * The values that have been taken out of the graph, the last on top.
   * @type {{id: number, isPotentialSpill: boolean}[]}
   */
  stack = [];
  /**
   * The register of each value that has come back from the stack, or `null` if it got none.
   * @type {Map<number, number | null>}
   */
  colours = new Map();
  /** @type {Set<number>} */
  #removed = new Set();
  /** The values whose moves have been given up. */
  #frozen = new Set();

  /**
   * @param {Round} round
   * @param {number} count How many steps to take.
   */
  constructor(round, count) {
    this.round = round;
    this.aliases = [...round.values.keys()];
    for (const register of round.palette) this.colours.set(register, register);
    for (const step of round.steps.slice(0, count)) this.#take(step);
  }

  /** @param {Step} step */
  #take([kind, id, other]) {
    if (kind === "coalesce") this.aliases[id] = other;
    if (kind === "freeze") this.#frozen.add(id);
    if (kind === "simplify" || kind === "potential") {
      this.stack.push({ id, isPotentialSpill: kind === "potential" });
      this.#removed.add(id);
    }
    if (kind === "select" || kind === "spill") {
      this.stack.pop();
      this.#removed.delete(id);
      this.colours.set(id, kind === "select" ? other : null);
    }
  }

  /** @param {number} id */
  leaderOf(id) {
    let leader = id;
    while (this.aliases[leader] !== leader) leader = this.aliases[leader];
    this.aliases[id] = leader;
    return leader;
  }

  /** @param {number} id */
  isOnStack(id) {
    return this.#removed.has(id);
  }

  /**
   * The values that have been merged into each leader.
   * @returns {Map<number, number[]>}
   */
  followers() {
    const merged = [...this.aliases.keys()].filter((id) => this.aliases[id] !== id);
    return Map.groupBy(merged, (id) => this.leaderOf(id));
  }

  /**
   * The neighbours of a leader, leaving out those on the stack.
   * @param {number} id
   * @param {number[]} followers
   * @param {number[][]} adjacency
   */
  neighboursOf(id, followers, adjacency) {
    const all = [id, ...followers].flatMap((member) => adjacency[member]);
    const leaders = all.map((other) => this.leaderOf(other));
    return new Set(leaders.filter((leader) => !this.isOnStack(leader)));
  }

  /** The moves that still join two leaders in the graph. */
  moves() {
    return this.round.moves
      .map((ends) => ends.map((end) => this.leaderOf(end)))
      .filter((ends) => ends[0] !== ends[1] && !ends.some((end) => this.isOnStack(end)))
      .filter((ends) => ends.some((end) => end >= MACHINE_REGISTERS))
      .map(([from, to]) => ({
        from,
        to,
        isFrozen: this.#frozen.has(from) || this.#frozen.has(to),
      }));
  }
}

/**
 * Every neighbour of each value, in the graph as it was built.
 * @param {Round} round
 */
export function adjacencyOf({ values }) {
  const adjacency = values.map((value) => [...value.neighbours]);
  for (const [id, { neighbours }] of values.entries()) {
    for (const other of neighbours) adjacency[other].push(id);
  }
  return adjacency;
}
