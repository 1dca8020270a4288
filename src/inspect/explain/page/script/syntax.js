// Colours the words of C and of the listings.

import { span } from "./dom.js";

/** A longer line is left plain. */
const MOST_COLOURED = 1000;

const C_KEYWORDS =
  "auto break case char const continue default do else enum extern for goto if inline int long " +
  "register restrict return short signed sizeof static struct switch typedef union unsigned " +
  "void volatile while _Alignas _Alignof _Bool _Generic _Noreturn _Static_assert";

/** @param {RegExp[]} patterns Each is one named group, whose name is the class of its matches. */
function anyOf(...patterns) {
  return new RegExp(patterns.map((pattern) => pattern.source).join("|"), "g");
}

const C_COMMENT = /(?<comment>\/\/.*|\/\*.*?\*\/|\/\*.*(?<unclosed>))/;
const C_STRING = /(?<string>"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')/;
const C_COMMENTS = anyOf(C_COMMENT, C_STRING);
const C_TOKENS = anyOf(
  C_COMMENT,
  C_STRING,
  new RegExp(`(?<keyword>^\\s*#\\s*\\w+|\\b(?:${C_KEYWORDS.replaceAll(" ", "|")})\\b)`),
  /(?<number>\b\d\w*)/,
);

const LISTING_TOKENS = anyOf(
  /(?<comment>\t# .*|^\t\.\w.*)/,
  /(?<label>\.?\bL\d\w*)/,
  /(?<register>%[a-z]\w*)/,
  /(?<keyword>^(?:static )?function\b|\b(?:if|else|goto|return|switch|call|tail|unreachable)\b|φ|^(?:\t| {4})[a-z]\w*(?= {2}|$| [^-+*/%&|^<>=!?←]| [-%]\w))/,
  /(?<number>\$-?\d+|(?<![\w#.])\d+\b)/,
);

/**
 * @param {string} text
 * @param {RegExp} tokens
 * @returns {[text: string, kind: string][]}
 */
function piecesOf(text, tokens) {
  /** @type {[string, string][]} */
  const pieces = [];
  let next = 0;
  for (const match of text.length > MOST_COLOURED ? [] : text.matchAll(tokens)) {
    const kind = Object.entries(match.groups ?? {}).find(([, found]) => found)?.[0] ?? "";
    pieces.push([text.slice(next, match.index), ""], [match[0], kind]);
    next = match.index + match[0].length;
  }
  pieces.push([text.slice(next), ""]);
  return pieces.filter(([piece]) => piece !== "");
}

/** @param {[text: string, kind: string][]} pieces */
function spansOf(pieces) {
  return pieces.map(([text, kind]) => (kind ? span(kind, text) : text));
}

/** @param {string} text */
export function colourListing(text) {
  return spansOf(piecesOf(text, LISTING_TOKENS));
}

/**
 * @param {string} text
 * @param {boolean} startsInComment
 */
export function colourSource(text, startsInComment) {
  const pieces = piecesOf(startsInComment ? `/*${text}` : text, C_TOKENS);
  if (startsInComment) pieces[0][0] = pieces[0][0].slice(2);
  return spansOf(pieces);
}

/**
 * Whether each line of a file starts inside a comment.
 * @param {string[]} lines
 */
export function commentStarts(lines) {
  let isInside = false;
  return lines.map((line) => {
    const wasInside = isInside;
    const last = [...(isInside ? `/*${line}` : line).matchAll(C_COMMENTS)].at(-1);
    isInside = last?.groups?.unclosed !== undefined;
    return wasInside;
  });
}
