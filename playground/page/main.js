// The start of the page, and what Run, Step, Stop and Check do.

import { Chart } from "./chart.js";
import { Console } from "./console.js";
import { byId, control } from "./dom.js";
import { Interpreter, compile } from "./interpreter.js";
import { Workspace } from "./workspace.js";

const STATUS = { idle: "Ready", running: "Running…", reading: "Waiting for input", ended: "Ready" };

class Playground {
  console = new Console({
    enter: (text) => this.#start({ order: "enter", text }),
    endInput: () => this.#start({ order: "end-input" }),
  });
  workspace = new Workspace(this.console, () => this.#renew());
  chart = new Chart();
  #dialog = /** @type {HTMLDialogElement} */ (byId("trace"));
  /** @type {Interpreter|undefined} */ #session;
  /** A trace is made in a worker of its own, so that the REPL keeps its names. @type {Interpreter|undefined} */
  #tracer;
  /** @type {State} */ #state = "idle";
  /** The text that the session's places are in, and its first failure since it was last idle. */
  #program = "";
  /** @type {Mistake|null} */ #failure = null;
  /** How far Check has come. The check's own output is not shown. @type {"program"|"check"|undefined} */
  #checking;

  /** @param {WebAssembly.Module} module */
  constructor(module) {
    this.module = module;
    const actions = {
      run: () => this.#run(),
      step: () => this.#step(),
      stop: () => this.#stop(),
      check: () => this.#check(),
      "close-trace": () => this.#dialog.close(),
    };
    for (const [id, onclick] of Object.entries(actions)) {
      Object.assign(byId(id), { onclick, disabled: false });
    }
    addEventListener("keydown", (event) => this.#key(event), { capture: true });
    this.#dialog.onclose = () => this.#dialog.querySelector("iframe")?.remove();
    for (const id of Object.keys(PACING)) {
      control(id).onchange = () => control(id).reportValidity() && this.#adjust(pacing([id]));
    }
    addEventListener("resize", () => this.#adjust({}));
    this.#renew();
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    if (this.#dialog.open) return;
    if (event.key === "Escape") return this.#stop();
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    return event.shiftKey ? this.#step() : this.#run();
  }

  /** Starts a new interpreter. The old one's memory goes with its worker. */
  #renew() {
    this.#session?.close();
    this.#session = new Interpreter({
      news: (news) => this.#hear(news),
      lost: (why) => {
        this.console.say("warning", `${why} The REPL's definitions are gone.`);
        this.#renew();
      },
    });
    const { dialect } = this.workspace.draft;
    const settings = { dialect, columns: this.console.columns, ...pacing(Object.keys(PACING)) };
    this.#session.send({ order: "open", module: this.module, settings });
    [this.#failure, this.#checking, this.#program] = [null, undefined, ""];
    this.chart.clear();
    showVerdict("", "");
    this.#show("idle");
  }

  /** @param {Settings} settings */
  #adjust(settings) {
    this.#session?.send({ order: "adjust", settings: { ...settings, columns: this.console.columns } });
  }

  /** @param {Order} order */
  #start(order) {
    this.#session?.send(order);
    this.#show("running");
  }

  #run() {
    this.#renew();
    this.console.clear();
    this.workspace.editor.mark();
    this.#program = this.workspace.editor.text;
    this.#start({ order: "run", text: this.#program });
  }

  #check() {
    this.#run();
    this.#checking = "program";
    showVerdict("", "Checking…");
  }

  #stop() {
    if (this.#tracer) this.#endTracing();
    else if (this.#state !== "idle") this.#session?.stop();
  }

  /** @param {News} news */
  #hear({ state, text, failure, samples }) {
    if (this.#checking !== "check") {
      for (const piece of text) this.console.add(piece.kind, piece.text);
      if (failure && this.#program === this.workspace.editor.text) this.workspace.editor.mark(failure);
    }
    this.#failure ??= failure;
    this.chart.add(samples);
    this.#show(state);
    if (state === "idle") this.#goOnChecking();
    if (state === "ended") {
      const wasChecking = this.#checking;
      this.console.say("note", "The program has exited, and the REPL starts afresh.");
      this.#renew();
      if (wasChecking) showVerdict("wrong", "Not yet: a program that exits cannot be checked.");
    }
  }

  #goOnChecking() {
    const [stage, failure, { lesson }] = [this.#checking, this.#failure, this.workspace.document];
    [this.#checking, this.#failure] = [undefined, null];
    if (!stage || !lesson) return;
    if (failure) return showVerdict("wrong", `Not yet: ${failure.message}.`);
    if (stage === "check") return showVerdict("right", "✓ That is right.");
    this.#checking = "check";
    this.#start({ order: "run", text: lesson.check });
  }

  #step() {
    const { program: text, dialect } = this.workspace.draft;
    this.#tracer?.close();
    this.#tracer = new Interpreter({
      trace: ({ page, failure }) => {
        this.#endTracing();
        if (text === this.workspace.editor.text) this.workspace.editor.mark(failure ?? undefined);
        if (page) this.#showTrace(page);
        else this.console.say("warning", `error: ${failure?.message}`);
      },
      lost: (why) => {
        this.#endTracing();
        this.console.say("warning", why);
      },
    });
    this.#tracer.send({ order: "trace", module: this.module, settings: { dialect }, text });
    this.#show(this.#state);
  }

  #endTracing() {
    this.#tracer?.close();
    this.#tracer = undefined;
    this.#show(this.#state);
  }

  /** The frame is of no origin, so it can reach neither this page nor the kept edits. @param {string} page */
  #showTrace(page) {
    const frame = document.createElement("iframe");
    frame.sandbox.add("allow-scripts");
    Object.assign(frame, { title: "Trace", srcdoc: page, onload: () => frame.focus() });
    this.#dialog.append(frame);
    this.#dialog.showModal();
  }

  /** @param {State} state */
  #show(state) {
    this.#state = state;
    const status = this.#tracer ? "Tracing…" : STATUS[state];
    if (byId("status").textContent !== status) byId("status").textContent = status;
    const isDisabled = status === STATUS.idle;
    if (isDisabled && document.activeElement === byId("stop")) byId("run").focus();
    control("stop").disabled = isDisabled;
    this.console.reading = state === "reading";
  }
}

/** For each field of the pacing form, the setting that it makes. @type {Record<string, (value: number) => Settings>} */
const PACING = {
  growth: (growth) => ({ growth }),
  "min-sleep": (megabytes) => ({ minSleep: Math.round(megabytes * 2 ** 20) }),
  increment: (increment) => ({ increment }),
};

/** The settings in those of these fields that are valid. @param {string[]} ids @returns {Settings} */
function pacing(ids) {
  const valid = ids.filter((id) => control(id).validity.valid);
  return Object.assign({}, ...valid.map((id) => PACING[id](control(id).valueAsNumber)));
}

/** @param {""|"right"|"wrong"} className @param {string} textContent */
function showVerdict(className, textContent) {
  Object.assign(byId("verdict"), { className, textContent });
}

compile(byId("module").textContent ?? "").then(
  (module) => new Playground(module),
  (error) => {
    byId("status").textContent = `This browser cannot run the interpreter: ${error.message}`;
  },
);
