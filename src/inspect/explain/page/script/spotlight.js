// The rows of the source that are lit in both panes: those pointed at, or else the one held.

/** @typedef {"source" | "view"} Pane */

export const spotlight = {
  /** @type {Row[]} */
  held: [],
  /** @type {Partial<Record<Pane, View["light"]>>} */
  panes: {},

  /**
   * Lights the rows while the pointer is on them. The other pane scrolls to them.
   * @param {Row[]} rows
   * @param {Pane} from
   */
  point(rows, from) {
    const real = rows.filter((row) => row > 0);
    const lit = new Set(real.length > 0 ? real : this.held);
    this.panes.source?.(lit, real.length > 0 && from !== "source");
    this.panes.view?.(lit, real.length > 0 && from !== "view");
  },

  /**
   * Keeps the rows lit until others are held.
   * @param {Row[]} rows
   * @param {Pane} from
   */
  hold(rows, from) {
    this.held = rows.filter((row) => row > 0);
    this.point(rows, from);
  },
};

/**
 * Tells what the pointer is on, each time that changes. It listens for real movement, since a
 * pane that scrolls under a resting pointer must not take the light from the keyboard.
 * @template T
 * @param {Element} element
 * @param {(event: Event) => T | undefined} find
 * @param {(found: T | undefined) => void} tell
 */
export function followPointer(element, find, tell) {
  /** @type {T | undefined} */
  let last;
  const see = (/** @type {T | undefined} */ found) => {
    if (found !== last) tell(found);
    last = found;
  };
  element.addEventListener("pointermove", (event) => see(find(event)));
  element.addEventListener("pointerleave", () => see(undefined));
}
