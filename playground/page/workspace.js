// The editor with the document that is in it: the menus, the lesson, links and kept edits.

import { DOCUMENTS, documentAt, draftOf, fragmentFor, keep } from "./documents.js";
import { byId, control } from "./dom.js";
import { Editor } from "./editor.js";

export class Workspace {
  editor = new Editor(byId("editor"), () => this.#keep());
  document = DOCUMENTS[0];
  #menu = /** @type {HTMLSelectElement} */ (byId("document"));
  #hasWarned = false;

  /**
   * @param {import("./console.js").Console} console
   * @param {() => void} onChange Called when the document or the dialect is another.
   */
  constructor(console, onChange) {
    this.console = console;
    this.#menu.append(...DOCUMENTS.map((it) => new Option(it.title, it.fragment)));
    this.#menu.onchange = () => (location.hash = this.#menu.value);
    addEventListener("hashchange", () => {
      console.clear();
      this.#open();
      onChange();
    });
    byId("dialect").onchange = () => {
      this.#keep();
      onChange();
    };
    byId("reset").onclick = () => this.editor.replace(this.document.original.program);
    byId("share").onclick = () => this.#share();
    this.#open();
  }

  get draft() {
    return { program: this.editor.text, dialect: control("dialect").value };
  }

  #open() {
    try {
      this.document = documentAt(location.hash.slice(1));
    } catch (error) {
      this.document = DOCUMENTS[0];
      this.console.say("warning", /** @type {Error} */ (error).message);
    }
    const { title, fragment, lesson } = this.document;
    if (!DOCUMENTS.includes(this.document)) {
      this.#menu.options[DOCUMENTS.length] = new Option(title, fragment);
      this.console.say("note", "This program came in a link. It runs only when you press Run or Step.");
    }
    this.#menu.value = fragment;

    const { program, dialect } = draftOf(this.document);
    this.editor.open(program);
    Object.assign(control("dialect"), { value: dialect, disabled: Boolean(lesson) });
    if (control("dialect").value !== dialect) {
      control("dialect").value = "standard";
      this.console.say("warning", `There is no dialect ${dialect}, so this is standard Scheme.`);
    }

    // This is the only markup that the page puts in, and build.js has made it from the manual.
    byId("lesson").hidden = !lesson;
    byId("lesson-text").innerHTML = lesson?.html.text ?? "";
    byId("task-text").innerHTML = lesson?.html.task ?? "";
    byId("lesson-text").scrollTop = 0;
    if (lesson) {
      this.console.say("note", "Where the lesson shows a trace, press Step. Type its > lines below.");
    }
  }

  #keep() {
    if (keep(this.document, this.draft) || this.#hasWarned) return;
    this.#hasWarned = true;
    this.console.say("warning", "The browser cannot keep your edits. Copy link keeps them instead.");
  }

  async #share() {
    const link = `${location.href.split("#")[0]}#${fragmentFor(this.draft)}`;
    try {
      await navigator.clipboard.writeText(link);
      this.console.say("note", "The link to this program has been copied.");
    } catch {
      this.console.say("note", `The browser would not copy the link. Here it is:\n${link}`);
    }
  }
}
