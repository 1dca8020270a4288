// The fifth view: the colouring of the interference graph, replayed forward and back.

import { button, caption, notice, roundChooser, whyDropped } from "./controls.js";
import { box, clamp, counted, html, listed, numberAt, span } from "./dom.js";
import { InterferencePicture } from "./interference-picture.js";
import { codeOfRound, MACHINE_REGISTERS, rowsOfValue } from "./record.js";
import { Replay } from "./replay.js";
import { Rows } from "./rows.js";
import { followPointer, spotlight } from "./spotlight.js";
import { remember, state } from "./state.js";

const PLAY_INTERVAL = 900;
const MOST_STACK_SHOWN = 40;

/** @type {Partial<Record<Moment["kind"], string>>} */
const KIND_NAMES = { potential: "potential spill", redundant: "drop move" };

/**
 * A step, or one of the two moments around them all.
 * @typedef {{kind: StepKind | "build" | "result", subject: string, reason: string}} Moment
 */

/**
 * @param {Story} story
 * @param {Summary} summary
 * @returns {View}
 */
export function colouringView(story, summary) {
  if (!summary.compiled) return notice(whyDropped(summary));
  const chooser = roundChooser(story);
  const player = new Player(story.rounds[chooser.index], codeOfRound(story, chooser.index));
  const resizing = new ResizeObserver(() => player.show());
  return {
    children: [box("toolbar", chooser.element, player.transport), player.narration, player.stage],
    mounted() {
      player.show();
      resizing.observe(player.picture.element);
    },
    unmounted() {
      player.pause();
      resizing.disconnect();
    },
    light: (rows) => player.light(rows),
    keys: { ...chooser.keys, ...player.keys },
  };
}

/**
 * @param {Round} round
 * @returns {Moment[]}
 */
function momentsOf({ values, moves, steps, reasons, palette, early }) {
  const pseudos = values.slice(MACHINE_REGISTERS);
  const edges = pseudos.reduce((sum, value) => sum + value.neighbours.length, 0);
  const spilled = pseudos.filter((value) => value.register === null).map((value) => value.name);
  const isGone = (/** @type {number[]} */ [from, to]) =>
    values[from].register !== null && values[from].register === values[to].register;
  const earlier = `So many are live at once that ${counted(early, "value")} went to the frame beforehand. That leaves `;
  const build =
    (early > 0 ? earlier : "") +
    `${counted(pseudos.length, "value")}, ${counted(edges, "interference")} and ${counted(moves.length, "move")}. ` +
    `Values that are live at once interfere, and cannot share one of the ${palette.length} registers.`;
  const result =
    spilled.length > 0
      ? `No register is left for ${listed(spilled)}. The code is rewritten to keep what is spilled in the frame, or to compute it again, and the next round starts.`
      : `Every value has a register, and ${moves.filter(isGone).length} of the ${counted(moves.length, "move")} can go.`;
  /** @type {Partial<Record<StepKind, string>>} */
  const links = { coalesce: "into", redundant: "←", constrain: "←", select: "→" };
  const taken = steps.map(([kind, id, other, reason]) => ({
    kind,
    subject:
      id === other ? values[id].name : `${values[id].name} ${links[kind]} ${values[other].name}`,
    reason: reasons[reason],
  }));
  return [
    { kind: "build", subject: "", reason: build },
    ...taken,
    { kind: "result", subject: "", reason: result },
  ];
}

/** @param {Moment} moment */
function headline({ kind, subject }) {
  return [span(`kind ${kind}`, KIND_NAMES[kind] ?? kind), span("subject", subject)];
}

class Player {
  narration = html("div", { class: "narration", "aria-live": "polite" });
  #stack = box("stack-row");
  #extent = caption();
  #counter = span("counter");
  #timer = 0;
  /** @type {Set<Row>} */
  #litRows = new Set();

  keys = {
    Home: () => this.#seek(0),
    ArrowLeft: () => this.#seek(state.step - 1),
    ArrowRight: () => this.#seek(state.step + 1),
    End: () => this.#seek(this.moments.length),
    n: () => this.#seekSpill(),
    " ": () => (this.#timer ? this.pause() : this.#play()),
  };
  #playButton = button({ id: "play", title: "Play or pause (Space)" }, ["Play"], this.keys[" "]);

  /**
   * @param {Round} round
   * @param {Entry[]} code
   */
  constructor(round, code) {
    this.round = round;
    this.code = code;
    this.moments = momentsOf(round);
    this.picture = new InterferencePicture(round);
    this.replay = new Replay(round, 0);
    this.slider = html("input", {
      id: "step",
      type: "range",
      max: this.moments.length - 1,
      "aria-label": "Step",
    });
    this.slider.addEventListener("input", () => this.#seek(this.slider.valueAsNumber));
    this.list = new Rows({
      label: "Steps",
      texts: this.moments.map(({ kind, subject }) => `${kind} ${subject}`),
      draw: (index) => box("", ...headline(this.moments[index])),
      onChoose: (index) => this.#seek(index),
    });
    this.list.element.id = "steps";
    this.transport = this.#transport();
    this.stage = box(
      "split",
      box("stack", this.picture.element, this.#extent, legend(), this.#stack),
      this.list.element,
    );
    followPointer(
      this.picture.element,
      (event) => numberAt(event, "value"),
      (id) => {
        this.picture.point(id);
        const isPseudo = id !== undefined && id >= MACHINE_REGISTERS;
        spotlight.point(isPseudo ? rowsOfValue(round.values[id], code) : [], "view");
      },
    );
    this.picture.element.addEventListener("click", (event) => {
      const id = numberAt(event, "value");
      this.#seekNext(([, value, other]) => value === id || other === id);
    });
  }

  #transport() {
    const { keys } = this;
    const buttons = box(
      "choices",
      button({ id: "first", title: "Start (Home)", "aria-label": "Start" }, ["⇤"], keys.Home),
      button({ id: "back", title: "Back (←)", "aria-label": "Back" }, ["←"], keys.ArrowLeft),
      this.#playButton,
      button(
        { id: "forward", title: "Forward (→)", "aria-label": "Forward" },
        ["→"],
        keys.ArrowRight,
      ),
      button({ id: "last", title: "End (End)", "aria-label": "End" }, ["⇥"], keys.End),
    );
    const spill = button({ id: "next-spill", title: "Next spill (n)" }, ["Next spill"], keys.n);
    return box(
      "transport",
      buttons,
      this.round.steps.some(isAboutSpill) ? spill : "",
      this.slider,
      this.#counter,
    );
  }

  /** Draws the moment that `state.step` names. */
  show() {
    const number = clamp(state.step, 0, this.moments.length - 1);
    const [moment, step] = [this.moments[number], this.round.steps[number - 1]];
    const after = new Replay(this.round, number);
    // A step that takes from the graph is drawn before it does, so that its reason can be seen.
    const isRebuilding = !step || step[0] === "select" || step[0] === "spill";
    this.replay = isRebuilding ? after : new Replay(this.round, number - 1);
    const subjects = step ? [step[1], step[2]].map((id) => this.replay.leaderOf(id)) : [];
    this.#extent.textContent = this.picture.draw(this.replay, subjects);
    this.narration.replaceChildren(
      box("headline", ...headline(moment)),
      html("p", {}, [moment.reason]),
    );
    this.light(this.#litRows);
    this.#showStack(after.stack);
    this.slider.value = String(number);
    this.#counter.textContent = `${number} / ${this.moments.length - 1}`;
    this.list.cursor = number;
    this.list.classify("current", (index) => index === number);
    this.list.classify("future", (index) => index > number);
    this.list.scrollTo(number, "nearest");
    remember({ step: number });
  }

  /**
   * Lights the values that these rows read or write.
   * @param {Set<Row>} rows
   */
  light(rows) {
    this.#litRows = rows;
    const { pseudos, element } = this.picture;
    const isLit = (/** @type {number} */ id) =>
      rowsOfValue(this.round.values[id], this.code).some((row) => rows.has(row));
    const lit = new Set(pseudos.filter(isLit).map((id) => this.replay.leaderOf(id)));
    for (const node of element.querySelectorAll(".node")) {
      node.classList.toggle("lit", lit.has(Number(node.getAttribute("data-value"))));
    }
  }

  pause() {
    clearInterval(this.#timer);
    this.#timer = 0;
    this.#playButton.textContent = "Play";
  }

  #play() {
    const last = this.moments.length - 1;
    this.#go(state.step < last ? state.step + 1 : 0);
    this.#playButton.textContent = "Pause";
    this.#timer = setInterval(
      () => (state.step < last ? this.#go(state.step + 1) : this.pause()),
      PLAY_INTERVAL,
    );
  }

  /** @param {Replay["stack"]} stack */
  #showStack(stack) {
    const chips = stack
      .slice(-MOST_STACK_SHOWN)
      .reverse()
      .map(({ id, isPotentialSpill }) =>
        span(isPotentialSpill ? "chip paint-spill" : "chip", this.round.values[id].name),
      );
    const title = stack.length > 0 ? `Stack of ${stack.length}, top first` : "The stack is empty";
    this.#stack.replaceChildren(span("title", title), ...chips);
  }

  /** @param {number} step */
  #go(step) {
    remember({ step });
    this.show();
    const id = this.round.steps[state.step - 1]?.[1] ?? 0;
    const rows = id >= MACHINE_REGISTERS ? rowsOfValue(this.round.values[id], this.code) : [];
    spotlight.panes.source?.(new Set(rows), true);
  }

  /** @param {number} step */
  #seek(step) {
    this.pause();
    this.#go(step);
  }

  #seekSpill() {
    this.#seekNext(isAboutSpill);
  }

  /**
   * Goes to the next step that passes the test, starting again after the last.
   * @param {(step: Step) => boolean} test
   */
  #seekNext(test) {
    const numbers = this.round.steps.flatMap((step, index) => (test(step) ? [index + 1] : []));
    if (numbers.length > 0) this.#seek(numbers.find((number) => number > state.step) ?? numbers[0]);
  }
}

/** @param {Step} step */
function isAboutSpill([kind]) {
  return kind === "potential" || kind === "spill";
}

function legend() {
  const item = (/** @type {string} */ kind, /** @type {string} */ text) =>
    span("", span(`sample ${kind}`), text);
  return box(
    "legend",
    item("conflict", "interference"),
    item("move", "move"),
    item("kept", "move that stays"),
    item("high", "degree of K or more"),
  );
}
