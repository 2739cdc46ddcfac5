// The output and the REPL's entry. What a program prints only ever becomes a text node.

import { Prec } from "@codemirror/state";
import { EditorView, keymap, placeholder } from "@codemirror/view";

import { byId } from "./dom.js";
import { editing } from "./editor.js";
import { isComplete } from "./language.js";

/** The end of a long output is all that is kept. More would make the page slow to lay out. */
const MAX_CHARS = 40000;
const MAX_LINES = 2000;

const MAX_HISTORY = 500;

export class Console {
  /** Whether Enter sends a line to the program, and not a form to the REPL. */
  #isReading = false;
  #output = byId("output");
  /** @type {{kind: string, text: string}[]} */ #pieces = [];
  #isCut = false;
  #isDrawn = true;
  /** @type {string[]} */ #history = [];
  /** The entry that is shown, counted from the oldest, and the new one that it has replaced. */
  #recalled = { index: 0, draft: "" };

  /** @param {{enter: (text: string) => void, endInput: () => void}} listener */
  constructor(listener) {
    this.listener = listener;
    const keys = keymap.of([
      { key: "Enter", run: () => this.#submit() },
      { key: "ArrowUp", run: () => this.#recall(-1) },
      { key: "ArrowDown", run: () => this.#recall(1) },
      { key: "Ctrl-d", run: () => this.#isReading && (listener.endInput(), true) },
    ]);
    const extensions = [Prec.high(keys), editing("REPL"), placeholder("an expression, or ,help")];
    this.entry = new EditorView({ parent: byId("entry"), extensions });
    byId("end-input").onclick = () => listener.endInput();
  }

  /** How many characters fit on a line. */
  get columns() {
    return Math.floor((this.#output.clientWidth - 24) / this.entry.defaultCharacterWidth);
  }

  /** @param {boolean} isReading */
  set reading(isReading) {
    if (isReading && !this.#isReading) this.entry.focus();
    this.#isReading = isReading;
    byId("prompt").textContent = isReading ? "input:" : ">";
    byId("end-input").hidden = !isReading;
    byId("console").classList.toggle("reading", isReading);
  }

  clear() {
    [this.#pieces, this.#isCut] = [[], false];
    this.add("output", "");
  }

  /** Adds whole lines of the page's own. @param {"note"|"warning"|"typed"} kind @param {string} text */
  say(kind, text) {
    const isOpen = this.#pieces.at(-1)?.text.endsWith("\n") === false;
    this.add(kind, `${isOpen ? "\n" : ""}${text}\n`);
  }

  /** @param {string} kind @param {string} text */
  add(kind, text) {
    const last = this.#pieces.at(-1);
    if (last?.kind === kind) last.text += text;
    else if (text) this.#pieces.push({ kind, text });
    this.#trim();
    if (this.#isDrawn) requestAnimationFrame(() => this.#draw());
    this.#isDrawn = false;
  }

  #trim() {
    let [chars, lines] = [MAX_CHARS, MAX_LINES];
    for (let index = this.#pieces.length - 1; index >= 0; index--) {
      const piece = this.#pieces[index];
      const kept = piece.text.slice(-chars - 1).split("\n").slice(-lines - 1);
      const text = kept.join("\n");
      [chars, lines] = [chars - text.length, lines - (kept.length - 1)];
      if (chars >= 0 && text.length === piece.text.length) continue;
      [piece.text, this.#isCut] = [text, true];
      this.#pieces.splice(0, index);
      return;
    }
  }

  #draw() {
    const { scrollTop, clientHeight, scrollHeight } = this.#output;
    const cut = this.#isCut ? [{ kind: "note", text: "Earlier output is not kept.\n" }] : [];
    const spans = [...cut, ...this.#pieces].map(({ kind, text }) =>
      Object.assign(document.createElement("span"), { className: kind, textContent: text }),
    );
    this.#output.replaceChildren(...spans);
    if (scrollTop + clientHeight > scrollHeight - 40) this.#output.scrollTop = 1e9;
    this.#isDrawn = true;
  }

  #submit() {
    const text = this.entry.state.doc.toString();
    if (!this.#isReading && !isComplete(text)) return false;
    if (this.#isReading) this.add("typed", `${text}\n`);
    else this.say("typed", `> ${text.replaceAll("\n", "\n  ")}`);
    if (text.trim() && text !== this.#history.at(-1)) this.#history.push(text);
    this.#history = this.#history.slice(-MAX_HISTORY);
    this.#recalled = { index: this.#history.length, draft: "" };
    this.#show("");
    this.#output.scrollTop = 1e9;
    this.listener.enter(text);
    return true;
  }

  /** Up on an entry's first line, or Down on its last. @param {1|-1} direction */
  #recall(direction) {
    const { doc, selection } = this.entry.state;
    const index = this.#recalled.index + direction;
    const isAtEdge = doc.lineAt(selection.main.head).number === (direction < 0 ? 1 : doc.lines);
    if (!isAtEdge || index < 0 || index > this.#history.length) return false;
    if (this.#recalled.index === this.#history.length) this.#recalled.draft = doc.toString();
    this.#recalled.index = index;
    this.#show(this.#history[index] ?? this.#recalled.draft);
    return true;
  }

  /** @param {string} insert */
  #show(insert) {
    const changes = { from: 0, to: this.entry.state.doc.length, insert };
    this.entry.dispatch({ changes, selection: { anchor: insert.length } });
  }
}
