// Lays out a control-flow graph. dagre gives the blocks their tiers and their places across;
// the edges are drawn here, so that each leaves a block's bottom and enters another's top.

import { svg } from "./dom.js";

/** @typedef {import("./flow-graph.js").Block} Block */
/** @typedef {{x: number, y: number}} Point */
/** @typedef {{top: number, bottom: number, left: number, right: number}} Tier */
/** @typedef {{x: number, width: number, bottom: number, tier: number}} Place */

/**
 * @typedef {object} Route
 * @property {Block} from
 * @property {Block} to
 * @property {number[]} across Where it passes each tier between its ends, or else its one lane.
 * @property {number} exit Where it leaves `from`.
 * @property {number} entry Where it enters `to`.
 */

const TIER_GAP = 52;
const CANVAS_MARGIN = 30;
const LANE_GAP = 16;

/**
 * Moves the cards to their places, and returns the edges between them.
 * @param {Map<Block, HTMLElement>} cards
 */
export function arrange(cards) {
  /** @type {Route[]} */
  const routes = [...cards.keys()].flatMap((from) =>
    [...new Set(from.successors)]
      .filter((to) => cards.has(to))
      .map((to) => ({ from, to, across: [], exit: 0, entry: 0 })),
  );
  const layout = new FlowLayout(
    cards,
    routes.filter((route) => !isBack(route)),
  );
  layout.giveLanes(routes.filter(isBack));
  layout.givePorts(routes);
  const left = Math.min(...layout.tiers.map((tier) => tier.left)) - CANVAS_MARGIN;
  const width = Math.max(...layout.tiers.map((tier) => tier.right)) + CANVAS_MARGIN - left;
  const height = Math.max(...layout.tiers.map((tier) => tier.bottom)) + CANVAS_MARGIN;
  const edges = routes.map((route) => layout.draw(route));
  layout.moveCards(cards, left);
  const viewBox = `${left} 0 ${width} ${height}`;
  return svg("svg", { width, height, viewBox, "aria-hidden": true }, edges);
}

/** @param {Route} route */
function isBack({ from, to }) {
  return from.loopsTo.has(to);
}

/**
 * @param {Tier} tier
 * @param {number} x
 */
function widen(tier, x) {
  [tier.left, tier.right] = [Math.min(tier.left, x), Math.max(tier.right, x)];
}

class FlowLayout {
  /** @type {Tier[]} */
  tiers = [];
  /** @type {Record<string, Place>} */
  #places = {};

  /**
   * @param {Map<Block, HTMLElement>} cards
   * @param {Route[]} forward
   */
  constructor(cards, forward) {
    const graph = new dagre.graphlib.Graph();
    graph.setGraph({
      nodesep: 30,
      edgesep: 20,
      ranksep: TIER_GAP,
      marginy: CANVAS_MARGIN,
    });
    for (const [{ label }, card] of cards) {
      graph.setNode(label, { width: card.offsetWidth, height: card.offsetHeight });
    }
    // dagre puts the later of two edges on the left.
    for (const { from, to } of forward.toReversed()) graph.setEdge(from.label, to.label, {});
    dagre.layout(graph);

    const nodes = graph.nodes().map((label) => graph.node(label));
    const middles = [...new Set(nodes.map(({ y }) => y))].sort((first, second) => first - second);
    this.tiers = middles.map((middle) => {
      const own = nodes.filter(({ y }) => y === middle);
      const half = Math.max(...own.map(({ height }) => height / 2));
      const right = Math.max(...own.map(({ x, width }) => x + width / 2));
      const left = Math.min(...own.map(({ x, width }) => x - width / 2));
      return { top: Math.round(middle - half), bottom: middle + half, left, right };
    });
    for (const { label } of cards.keys()) {
      const { x, y, width, height } = graph.node(label);
      const tier = middles.indexOf(y);
      this.#places[label] = { x, width, tier, bottom: this.tiers[tier].top + height };
    }
    for (const route of forward) {
      /** @type {Point[]} */
      const points = graph.edge(route.from.label, route.to.label).points.slice(1, -1);
      for (const { x, y } of points.filter(({ y }) => middles.includes(y))) {
        const tier = this.tiers[middles.indexOf(y)];
        widen(tier, x);
        route.across.push(x);
      }
    }
  }

  /**
   * An edge that closes a cycle climbs outside all that it passes, on the nearer side.
   * @param {Route[]} routes
   */
  giveLanes(routes) {
    const passed = (/** @type {Route} */ route) => {
      const ends = this.#ends(route).map(({ tier }) => tier);
      return this.tiers.slice(Math.min(...ends), Math.max(...ends) + 1);
    };
    for (const route of routes.sort(
      (first, second) => passed(first).length - passed(second).length,
    )) {
      const left = Math.min(...passed(route).map((tier) => tier.left)) - LANE_GAP;
      const right = Math.max(...passed(route).map((tier) => tier.right)) + LANE_GAP;
      const [from, to] = this.#ends(route);
      const lane = from.x + to.x < left + right - LANE_GAP ? left : right;
      for (const tier of passed(route)) widen(tier, lane);
      route.across = [lane];
    }
  }

  /**
   * Spreads the edges along each block's bottom and top, in the order of where they head.
   * @param {Route[]} routes
   */
  givePorts(routes) {
    const spread = (
      /** @type {"from" | "to"} */ end,
      /** @type {(route: Route) => number} */ heading,
    ) => {
      for (const [{ label }, own] of Map.groupBy(routes, (route) => route[end])) {
        const { x, width } = this.#places[label];
        const pitch = Math.min(64, width / (own.length + 1));
        own.sort((first, second) => heading(first) - heading(second));
        for (const [index, route] of own.entries()) {
          route[end === "from" ? "exit" : "entry"] = x + pitch * (index - (own.length - 1) / 2);
        }
      }
    };
    spread("from", (route) => route.across.at(0) ?? this.#ends(route)[1].x);
    spread("to", (route) => route.across.at(-1) ?? route.exit);
  }

  /** @param {Route} route */
  draw(route) {
    const d = isBack(route) ? this.#climb(route) : this.#descend(route);
    const { successors, entries } = route.from;
    const isBranch = /^ +(if|j\w+) /.test(entries[entries.length - 1].text);
    const word = isBranch ? ["yes", "no"][successors.indexOf(route.to)] : "";
    const label = svg("text", { x: route.exit - 5, y: this.#ends(route)[0].bottom + 9 }, [word]);
    // Not a marker, which Firefox misplaces under `zoom`. Every edge arrives from above.
    const [x, y] = [route.entry, this.tiers[this.#ends(route)[1].tier].top];
    const head = svg("polygon", { points: `${x},${y + 1} ${x - 4},${y - 8} ${x + 4},${y - 8}` });
    const path = svg("path", { d });
    return svg("g", { class: isBack(route) ? "edge back" : "edge" }, [path, head, label]);
  }

  /** @param {Route} route */
  #ends({ from, to }) {
    return [this.#places[from.label], this.#places[to.label]];
  }

  /**
   * Goes straight through each tier, and bends in the gaps between them.
   * @param {Route} route
   */
  #descend(route) {
    const [from, to] = this.#ends(route);
    const xs = [route.exit, ...route.across, route.entry];
    const bends = xs.slice(1).map((x, index) => {
      const [above, below] = [
        this.tiers[from.tier + index].bottom + 8,
        this.tiers[from.tier + index + 1].top - 8,
      ];
      const middle = (above + below) / 2;
      return `V${above} C${xs[index]} ${middle + 8} ${x} ${middle - 8} ${x} ${below}`;
    });
    return `M${route.exit} ${from.bottom} ${bends.join(" ")} V${this.tiers[to.tier].top}`;
  }

  /** @param {Route} route */
  #climb(route) {
    const [from, to] = this.#ends(route);
    const [below, above] = [this.tiers[from.tier].bottom + 20, this.tiers[to.tier].top - 20];
    const [lane, r] = [route.across[0], 8];
    const across = lane > route.exit ? r : -r;
    const turn = (/** @type {number} */ x, /** @type {number} */ y) =>
      `a${r} ${r} 0 0 ${across > 0 ? 0 : 1} ${x} ${y}`;
    return (
      `M${route.exit} ${from.bottom} V${below - r} ${turn(across, r)} ` +
      `H${lane - across} ${turn(across, -r)} V${above + r} ${turn(-across, -r)} ` +
      `H${route.entry + across} ${turn(-across, r)} V${above + 20}`
    );
  }

  /**
   * @param {Map<Block, HTMLElement>} cards
   * @param {number} left Where the canvas starts.
   */
  moveCards(cards, left) {
    for (const [{ label }, card] of cards) {
      const { x, width, tier } = this.#places[label];
      card.style.translate = `${Math.round(x - width / 2 - left)}px ${this.tiers[tier].top}px`;
    }
  }
}
