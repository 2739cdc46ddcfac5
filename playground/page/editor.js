// The program's editor. Tab is left to move the focus, so that the keyboard is never caught in it.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

import { scheme } from "./language.js";

/** The page has its own use for these. */
const PAGE_KEYS = ["Mod-Enter", "Escape"];

/** What the editor and the REPL's entry have in common. @param {string} label */
export const editing = (label) => [
  scheme,
  syntaxHighlighting(classHighlighter),
  bracketMatching(),
  history(),
  EditorView.lineWrapping,
  keymap.of([...defaultKeymap.filter((it) => !PAGE_KEYS.includes(it.key ?? "")), ...historyKeymap]),
  EditorView.contentAttributes.of({ "aria-label": label }),
];

export class Editor {
  /** @param {HTMLElement} parent @param {() => void} onEdit */
  constructor(parent, onEdit) {
    this.view = new EditorView({ parent });
    const listener = EditorView.updateListener.of((update) => update.docChanged && onEdit());
    this.extensions = [editing("Program"), lineNumbers(), lintGutter(), keymap.of(lintKeymap), listener];
  }

  get text() {
    return this.view.state.doc.toString();
  }

  /** Shows another program, with no history. @param {string} doc */
  open(doc) {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
  }

  /** An edit, which can be undone. @param {string} insert */
  replace(insert) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  /** Marks the place of `mistake` and no other. @param {Mistake} [mistake] */
  mark(mistake) {
    const { state } = this.view;
    if (!mistake?.place) return this.view.dispatch(setDiagnostics(state, []));
    const { line: number, column, length } = mistake.place;
    const line = state.doc.line(Math.min(number, state.doc.lines));
    const after = (/** @type {number} */ characters) =>
      line.from + [...line.text].slice(0, characters).join("").length;
    const [from, to] = [after(column - 1), after(column - 1 + length)];
    this.view.dispatch(
      setDiagnostics(state, [{ from, to, severity: "error", message: mistake.message }]),
      { effects: EditorView.scrollIntoView(from) },
    );
  }
}
