// The fourth view: the ERTL of a round of allocation, with each live range as a bar beside it.

import { caption, choices, notice, roundChooser, whyDropped } from "./controls.js";
import { box, clamp, counted, html, listed, numberAt, span } from "./dom.js";
import {
  drawBars,
  drawLaneNames,
  lanesByRegister,
  lanesByValue,
  pressureOf,
  pseudosOf,
  widthOfLanes,
} from "./lanes.js";
import { drawEntry, listingOf } from "./listing.js";
import { codeOfRound, MACHINE_REGISTERS, paintOf, rowsOfValue } from "./record.js";
import { followPointer, spotlight } from "./spotlight.js";
import { choose, state } from "./state.js";

/** With more values than this, the view starts with a lane for each register. */
const FEW_VALUES = 32;
/** With more than this, it offers nothing else. */
const MOST_VALUE_LANES = 300;

/**
 * @param {Story} story
 * @param {Summary} summary
 * @returns {View}
 */
export function rangesView(story, summary) {
  if (!summary.compiled) return notice(whyDropped(summary));
  const chooser = roundChooser(story);
  const round = story.rounds[chooser.index];
  const pseudos = pseudosOf(round);
  const hasChoice = pseudos.length <= MOST_VALUE_LANES;
  const wanted = state.lanes || (pseudos.length <= FEW_VALUES ? "value" : "register");
  const isByValue = hasChoice && wanted === "value";
  const chart = new RangeChart(
    round,
    codeOfRound(story, chooser.index),
    isByValue ? lanesByValue(round) : lanesByRegister(round),
  );
  const arrangement = choices(
    "lanes",
    [
      ["value", "By value"],
      ["register", "By register"],
    ],
    isByValue ? "value" : "register",
    (lanes) => choose({ lanes }),
  );
  let place = -1;
  const go = (/** @type {number} */ distance) => {
    place = clamp(place + distance, 0, pseudos.length - 1);
    chart.hold(pseudos[place]);
  };
  return {
    children: [
      box(
        "toolbar",
        chooser.element,
        hasChoice ? arrangement : "",
        isByValue ? registerKey(round) : "",
      ),
      chart.rows.element,
      box("footer", chart.about),
    ],
    light: chart.light,
    keys: {
      ...chooser.keys,
      l: () => choose({ lanes: isByValue ? "register" : "value" }),
      ArrowLeft: () => go(-1),
      ArrowRight: () => go(1),
      Escape: () => chart.hold(undefined),
    },
  };
}

/**
 * The colours of the registers that the round hands out.
 * @param {Round} round
 */
function registerKey({ palette, values }) {
  const used = new Set(values.slice(MACHINE_REGISTERS).map((value) => value.register));
  const swatches = [...palette, null]
    .filter((register) => used.has(register))
    .map((register) =>
      span(`chip ${paintOf(register)}`, register === null ? "spilled" : values[register].name),
    );
  return box("key", ...swatches);
}

class RangeChart {
  about = caption();
  /** @type {number | undefined} */
  #held;
  /** @type {number | undefined} */
  #shown;

  /**
   * @param {Round} round
   * @param {Entry[]} code
   * @param {import("./lanes.js").Lane[]} lanes
   */
  constructor(round, code, lanes) {
    this.round = round;
    this.code = code;
    this.pressure = pressureOf(round, lanes, code.length);
    this.showsRegisters = lanes.some((lane) => lane.values.some((id) => id < MACHINE_REGISTERS));
    const { rows, light } = listingOf("ERTL", code, {
      draw: (index) => this.#draw(index),
      heading: box("lane-names", span("pressure", "live"), ...drawLaneNames(lanes)),
      overlay: (from, to) => this.#dim(drawBars(lanes, round, from, to)),
    });
    this.rows = rows;
    this.light = light;
    rows.element.classList.add("ranges");
    rows.element.style.setProperty("--lanes", `${widthOfLanes(lanes)}px`);
    const valueAt = (/** @type {Event} */ event) => numberAt(event, "value");
    followPointer(rows.element, valueAt, (id) => this.#show(id ?? this.#held, id !== undefined));
    rows.element.addEventListener("click", (event) => {
      this.#held = valueAt(event);
      this.#show(this.#held, false);
    });
    this.#show(undefined, false);
  }

  /**
   * Picks out a value until another is picked, and scrolls to it.
   * @param {number | undefined} id
   */
  hold(id) {
    this.#held = id;
    this.#show(id, true);
    if (id === undefined) return;
    this.rows.scrollTo(this.round.values[id].accesses[0] >> 1, "nearest");
    const name = this.rows.element.querySelector(`.lane-name[data-value="${id}"]`);
    name?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** @param {number} index */
  #draw(index) {
    const [row, count] = [drawEntry(this.code[index]), this.pressure[index]];
    const kind = count > this.round.palette.length ? "pressure high" : "pressure";
    row.append(span(kind, this.code[index].text.startsWith(" ") ? String(count) : ""));
    row.title = this.code[index].text.trim();
    return row;
  }

  /**
   * @param {number | undefined} id
   * @param {boolean} lightsSource
   */
  #show(id, lightsSource) {
    const value = id === undefined ? undefined : this.round.values[id];
    const lines = new Set(value?.accesses.map((point) => point >> 1));
    this.#shown = id;
    this.#dim(this.rows.element);
    this.rows.classify("access", (index) => lines.has(index));
    this.about.replaceChildren(...(id === undefined ? this.#overview() : this.#describe(id)));
    if (lightsSource)
      spotlight.panes.source?.(new Set(value && rowsOfValue(value, this.code)), true);
  }

  /**
   * Fades every bar in the element but that of the value shown.
   * @param {Element} element
   */
  #dim(element) {
    for (const bar of element.querySelectorAll("[data-value]")) {
      const isOther = Number(bar.getAttribute("data-value")) !== this.#shown;
      bar.classList.toggle("faded", this.#shown !== undefined && isOther);
    }
    return element;
  }

  #overview() {
    const { values, palette, early } = this.round;
    const most = this.pressure.reduce((most, count) => Math.max(most, count));
    const among = this.showsRegisters ? "with the registers' own uses, " : "";
    return [
      `${counted(values.length - MACHINE_REGISTERS, "value")} for ${palette.length} registers; ${among}at most ${most} live at once. `,
      early > 0 ? `${early} more went to the frame beforehand. ` : "",
      "A dot is a write, and a ring a read. Point at a bar, or press →.",
    ];
  }

  /** @param {number} id */
  #describe(id) {
    const { values } = this.round;
    const { name, register, accesses, neighbours } = values[id];
    if (id < MACHINE_REGISTERS) {
      return [
        html("strong", {}, [name]),
        " itself, as the calling convention or an instruction uses or destroys it.",
      ];
    }
    const writes = accesses.filter((point) => point % 2 === 1).length;
    const higher = values.filter((other) => other.neighbours.includes(id));
    const rivals = [...neighbours.map((other) => values[other]), ...higher].map(
      (other) => other.name,
    );
    return [
      html("strong", {}, [name]),
      register === null ? " is spilled. " : ` gets ${values[register].name}. `,
      `It has ${counted(writes, "write")} and ${counted(accesses.length - writes, "read")}, `,
      `and interferes with ${rivals.length > 0 ? listed(rivals, 12) : "nothing"}.`,
    ];
  }
}
