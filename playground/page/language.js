// Scheme for CodeMirror: tokens, and indentation by the rules of the terminal's line editor.

import { StreamLanguage, StringStream } from "@codemirror/language";

/**
 * @typedef {object} List One that is still open.
 * @property {number} column Of its bracket.
 * @property {number} width Of its bracket, which may be `#u8(`.
 * @property {number} count Its elements so far.
 * @property {string} [operator]
 * @property {boolean} [isNamed] Whether its first operand is an atom.
 * @property {number} [operand] The column of its first operand, if that is beside the operator.
 * @property {number} line
 *
 * @typedef {object} Scan
 * @property {List[]} open
 * @property {string} closer What ends the string or `|symbol|` that the scan is in.
 * @property {number} comments How many block comments it is in.
 * @property {number} line
 * @property {number} [quote] The column of a quote whose datum is still to come.
 */

const KEYWORD =
  /^(def.*|let(rec)?\*?(-values|-syntax)?|(case-)?lambda|if|cond|case|when|unless|and|or|begin|do|set!|quote|quasiquote|delay(-force)?|guard|parameterize|syntax-(rules|case)|import|export|match|cons-stream|else|fn)$/;

/** How many operands come before the body of a form that has one. @param {List} list */
function operandsBeforeBody({ operator = "", isNamed }) {
  if (/^(do|receive|syntax-case)$/.test(operator) || (operator === "let" && isNamed)) return 2;
  if (/^(def|let)|^(case|guard|lambda|match|parameterize|syntax-rules|unless|when)$/.test(operator)) {
    return 1;
  }
  return /^(call|with-)|^(begin|case-lambda|delay|delay-force)$/.test(operator) ? 0 : undefined;
}

/** Counts an element of the innermost list. @param {Scan} scan @param {number} at @param {string} [atom] */
function noteElement(scan, at, atom) {
  const [list, column] = [scan.open.at(-1), scan.quote ?? at];
  scan.quote = undefined;
  if (!list) return;
  list.count += 1;
  if (list.count === 1) list.operator = atom;
  if (list.count === 2) list.isNamed = atom !== undefined;
  if (list.count === 2 && list.line === scan.line) list.operand = column;
}

/** @param {StringStream} stream @param {Scan} scan */
function token(stream, scan) {
  if (stream.sol()) scan.line += 1;
  if (scan.comments) {
    if (stream.match("|#")) scan.comments -= 1;
    else if (stream.match("#|")) scan.comments += 1;
    else stream.match(/^.[^|#]*/s);
    return "comment";
  }
  if (scan.closer) {
    const style = scan.closer === '"' ? "string" : null;
    while (scan.closer && !stream.eol()) {
      const character = stream.next();
      if (character === "\\") stream.next();
      else if (character === scan.closer) scan.closer = "";
    }
    return style;
  }
  if (stream.eatSpace()) return null;
  if (stream.match(/^(;.*|#;)/s)) return "comment";
  if (stream.match("#|")) {
    scan.comments = 1;
    return "comment";
  }
  const column = stream.column();
  if (stream.match(/^#?(['`]|,@?)/)) {
    scan.quote ??= column;
    return "atom";
  }
  if (stream.match(/^[)\]}]/)) {
    scan.open.pop();
    return "bracket";
  }
  if (stream.match(/^(#(v?u8)?\(|[([{])/)) {
    noteElement(scan, column);
    scan.open.push({ column, width: stream.current().length, count: 0, line: scan.line });
    return "bracket";
  }
  if (stream.match(/^["|]/)) {
    noteElement(scan, column);
    scan.closer = stream.current();
    return scan.closer === '"' ? "string" : null;
  }
  stream.match(/^(#\\.|.)[^\s()[\]{}";]*/s);
  const atom = stream.current();
  const isNumber = /^([+-]?\.?\d[\d./e]*$|#[xbodei][\da-f])/i.test(atom);
  noteElement(scan, column, isNumber ? undefined : atom);
  if (isNumber) return "number";
  if (atom.startsWith("#")) return atom.startsWith("#\\") ? "string" : "atom";
  return scan.open.at(-1)?.count === 1 && KEYWORD.test(atom) ? "keyword" : null;
}

/** @param {Scan} scan */
function indent(scan) {
  const list = scan.open.at(-1);
  if (scan.closer || scan.comments) return null;
  if (!list) return 0;
  if (list.operator === undefined) return list.column + list.width;
  const beforeBody = operandsBeforeBody(list);
  if (beforeBody !== undefined && list.count > beforeBody) return list.column + 2;
  return list.operand ?? list.column + (beforeBody === undefined ? list.width : 4);
}

/** @returns {Scan} */
const startState = () => ({ open: [], closer: "", comments: 0, line: 0 });

export const scheme = StreamLanguage.define({
  name: "scheme",
  startState,
  copyState: (scan) => ({ ...scan, open: scan.open.map((list) => ({ ...list })) }),
  token,
  indent,
  // Two brackets in a row must stay two tokens, or they could not be matched.
  mergeTokens: false,
  languageData: { commentTokens: { line: ";;" } },
});

/** Whether `text` leaves no list, string or comment open. @param {string} text */
export function isComplete(text) {
  const scan = startState();
  for (const line of text.split("\n")) {
    for (const stream = new StringStream(line, 8, 2); !stream.eol(); stream.start = stream.pos) {
      token(stream, scan);
    }
  }
  return !scan.open.length && !scan.closer && !scan.comments;
}
