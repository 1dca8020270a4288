// The control-flow graph of a listing, and the part of it to draw when it is too large to read.

/**
 * @typedef {object} Block
 * @property {string} label
 * @property {Entry[]} entries
 * @property {boolean} isNew
 * @property {Block[]} successors One for each edge, the branch's "yes" first.
 * @property {Block[]} predecessors
 * @property {Set<Block>} loopsTo The successors that close a cycle.
 */

/** @param {Entry[]} entries */
export function blocksOf(entries) {
  /** @type {Map<string, Block>} */
  const blocks = new Map();
  /** @type {Entry[]} */
  let body = [];
  for (const entry of entries) {
    if (/^L\d+:$/.test(entry.text)) {
      const [label, isNew] = [entry.text.slice(0, -1), entry.mark === "added"];
      body = [];
      blocks.set(label, {
        label,
        entries: body,
        isNew,
        successors: [],
        predecessors: [],
        loopsTo: new Set(),
      });
    } else {
      body.push(entry);
    }
  }
  for (const block of blocks.values()) {
    const targets = block.entries.at(-1)?.targets ?? [];
    block.successors = targets.flatMap((target) => blocks.get(`L${target}`) ?? []);
    for (const successor of new Set(block.successors)) successor.predecessors.push(block);
  }
  const all = [...blocks.values()];
  /** @type {Set<Block>} */
  const seen = new Set();
  for (const block of all) if (!seen.has(block)) findCycles(block, seen);
  return all;
}

/**
 * A depth-first search, in which an edge closes a cycle if it leads to a block on the path.
 * @param {Block} root
 * @param {Set<Block>} seen
 */
function findCycles(root, seen) {
  const [path, onPath] = [[{ block: root, next: 0 }], new Set([root])];
  seen.add(root);
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const successor = top.block.successors[top.next++];
    if (!successor) {
      onPath.delete(top.block);
      path.pop();
    } else if (onPath.has(successor)) {
      top.block.loopsTo.add(successor);
    } else if (!seen.has(successor)) {
      seen.add(successor);
      onPath.add(successor);
      path.push({ block: successor, next: 0 });
    }
  }
}

/**
 * The `most` blocks that are fewest edges away from the centre, in either direction.
 * @param {Block} centre
 * @param {number} most
 */
export function blocksAround(centre, most) {
  const near = new Set([centre]);
  for (const block of near) {
    for (const next of [...block.successors, ...block.predecessors]) {
      if (near.size < most) near.add(next);
    }
  }
  return near;
}

/** @param {Block[]} blocks */
export function censusOf(blocks) {
  return {
    edges: blocks.reduce((sum, block) => sum + block.predecessors.length, 0),
    instructions: blocks.reduce((sum, block) => sum + block.entries.length, 0),
    loops: new Set(blocks.flatMap((block) => [...block.loopsTo])).size,
  };
}
