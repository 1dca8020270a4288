// Reads the record of the compilation, and rebuilds the listings that it stores as changes.

const recordElements = document.querySelectorAll('script[type="application/json"]');

/** @type {Index} */
export const record = JSON.parse(recordElements[0].textContent);

/** @type {Story[]} */
const stories = [];

/** Values below this are the machine registers of the round's class. */
export const MACHINE_REGISTERS = 16;

/** @param {number} index */
export function storyOf(index) {
  stories[index] ??= JSON.parse(recordElements[index + 1].textContent);
  return stories[index];
}

/**
 * The row's number in its file, or nothing.
 * @param {Row} row
 */
export function lineNumber(row) {
  const file = record.files.findLast((file) => file.first <= row);
  return file ? String(row - file.first + 1) : "";
}

/**
 * @param {Line[]} lines
 * @returns {Entry[]}
 */
export function entriesOf(lines) {
  return lines.map(([text, row, targets]) => ({ text, row, targets }));
}

/**
 * The old lines and the new in one list, marked where the change removes or adds them.
 * @param {Entry[]} old
 * @param {Change} change
 */
function diffOf(old, change) {
  /** @type {Entry[]} */
  const diff = [];
  let next = 0;
  const keepUpTo = (/** @type {number} */ end) => {
    for (; next < end; next++) {
      diff.push({ text: old[next].text, row: old[next].row, targets: old[next].targets });
    }
  };
  for (const [start, count, lines] of change.hunks) {
    keepUpTo(start);
    for (; next < start + count; next++) diff.push({ ...old[next], mark: "removed" });
    for (const entry of entriesOf(lines)) diff.push({ ...entry, mark: "added" });
  }
  keepUpTo(old.length);
  const kept = withoutRemoved(diff);
  for (const [index, row] of change.moved) kept[index].row = row;
  return diff;
}

/** @param {Entry[]} diff */
export function withoutRemoved(diff) {
  return diff.filter((entry) => entry.mark !== "removed");
}

/**
 * Applies the changes in turn, and gives the diff of the last.
 * @param {Line[]} first
 * @param {Change[]} changes
 */
export function lastDiff(first, changes) {
  return changes.reduce((diff, change) => diffOf(withoutRemoved(diff), change), entriesOf(first));
}

/**
 * The ERTL that a round of allocation starts from, with its new spill code marked as added.
 * @param {Story} story
 * @param {number} round
 */
export function codeOfRound(story, round) {
  const changes = story.rounds.slice(0, round + 1).map((each) => each.change);
  return withoutRemoved(lastDiff(story.ertl, changes));
}

/**
 * The rows of the source that read or write a value.
 * @param {Value} value
 * @param {Entry[]} code
 */
export function rowsOfValue(value, code) {
  return value.accesses.map((point) => code[point >> 1].row);
}

/**
 * The hue that a row of the source keeps in every stage. Neighbours get very different ones.
 * @param {Row} row
 */
export function hueOf(row) {
  const GOLDEN_ANGLE = 137.5;
  return String((row * GOLDEN_ANGLE) % 360);
}

/**
 * The class that gives an element the colour of a register, or that of a spill.
 * @param {number | null} register
 */
export function paintOf(register) {
  return register === null ? "paint-spill" : `paint-${register}`;
}
