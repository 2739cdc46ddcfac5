// The controls, and the start of the page.

class Player {
  moment = 0;
  /** @type {number|undefined} */ #timer;
  #textScale = 1;

  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.last = run.steps.length - 1;
    this.source = new SourcePanel(run);
    this.heap = new HeapPanel(run);
    this.chart = new Chart(run, (moment) => this.seek(moment));
    control("slider").max = `${this.last}`;
    this.#bindControls();
    this.#bindKeys();
    this.#followAddress();
    this.heap.resize();
    new ResizeObserver(() => this.heap.resize()).observe(byId("heap-panel"));
  }

  /** Goes to `moment`, and stops playing. @param {number} moment */
  seek(moment) {
    this.#pause();
    this.#show(moment);
  }

  /** @param {number} moment */
  #show(moment) {
    this.moment = moment = Math.max(0, Math.min(this.last, moment));
    const { steps, ending } = this.run;
    const step = steps[moment];
    const actor = isCollectors(step) ? "collector" : step.rule === "error" ? "failure" : "";
    byId("story").className = actor;
    byId("rule").textContent = step.rule;
    byId("counter").textContent = `${whenOf(step)} of ${steps[this.last].step}`;
    byId("says").textContent = step.says;
    const hasNote = moment === this.last && ["cut", "finished"].includes(ending.outcome);
    byId("ending").textContent = hasNote ? sentence(ending.message) : "";
    control("slider").value = `${moment}`;
    control("first").disabled = control("back").disabled = moment === 0;
    control("last").disabled = control("forward").disabled = moment === this.last;
    control("collection").disabled = this.#find(startsCollection, 1) === undefined;
    control("barrier").disabled = this.#find(firesBarrier, 1) === undefined;
    showRegisters(step, steps[moment - 1]);
    this.heap.show(moment);
    this.chart.show(moment);
    this.source.show(step);
    showOutput(this.run, moment);
  }

  /** @param {(step: Step) => unknown} test @param {1|-1} direction */
  #find(test, direction) {
    for (let at = this.moment + direction; this.run.steps[at]; at += direction) {
      if (test(this.run.steps[at])) return at;
    }
    return undefined;
  }

  /** @param {(step: Step) => unknown} test @param {1|-1} direction */
  #jump(test, direction) {
    this.seek(this.#find(test, direction) ?? this.moment);
  }

  #pause() {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    byId("play").textContent = "Play";
  }

  #togglePlay() {
    if (this.#timer !== undefined) return this.#pause();
    const play = (moment) => {
      this.#show(moment);
      this.#timer = setTimeout(() => play(moment + 1), Number(control("speed").value));
      if (moment >= this.last) this.#pause();
    };
    byId("play").textContent = "Pause";
    play(this.moment === this.last ? 0 : this.moment + 1);
  }

  /** @param {number} [object] Choosing one again lets go of it. */
  #choose(object) {
    this.heap.chosen = object === this.heap.chosen ? undefined : object;
    this.heap.show(this.moment);
    const box = document.querySelector(".box.chosen");
    if (box) reveal(byId("heap-view"), box);
  }

  /** @param {number} factor */
  #scaleText(factor) {
    this.#textScale = Math.max(0.6, Math.min(2.5, this.#textScale * factor));
    document.documentElement.style.setProperty("--text-scale", `${this.#textScale}`);
  }

  #bindControls() {
    const actions = {
      first: () => this.seek(0),
      back: () => this.seek(this.moment - 1),
      play: () => this.#togglePlay(),
      forward: () => this.seek(this.moment + 1),
      last: () => this.seek(this.last),
      collection: () => this.#jump(startsCollection, 1),
      barrier: () => this.#jump(firesBarrier, 1),
      smaller: () => this.#scaleText(1 / 1.12),
      larger: () => this.#scaleText(1.12),
      "zoom-out": () => this.heap.zoom(1 / 1.25),
      "zoom-in": () => this.heap.zoom(1.25),
      "zoom-fit": () => this.heap.zoom(),
      widen: () => {
        const isWide = document.querySelector("main").classList.toggle("large-heap");
        byId("widen").ariaPressed = `${isWide}`;
      },
    };
    for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
    byId("slider").addEventListener("input", () => this.seek(Number(control("slider").value)));
    document.addEventListener("click", (event) => {
      const object = objectOf(event);
      if (object || event.target === byId("heap")) this.#choose(object);
      // After a click, Space must play, and not press the same button again.
      if (event.detail > 0) closest(event, "button")?.blur();
    });
    addEventListener("hashchange", () => this.#followAddress());
  }

  #bindKeys() {
    const isMachines = (step) => !isCollectors(step);
    const keys = {
      ArrowRight: ({ shiftKey }) => this.#jump(shiftKey ? isMachines : Boolean, 1),
      ArrowLeft: ({ shiftKey }) => this.#jump(shiftKey ? isMachines : Boolean, -1),
      // These are what a presenter's clicker sends.
      PageDown: () => this.seek(this.moment + 1),
      PageUp: () => this.seek(this.moment - 1),
      Home: () => this.seek(0),
      End: () => this.seek(this.last),
      " ": () => this.#togglePlay(),
      c: () => this.#jump(startsCollection, 1),
      C: () => this.#jump(startsCollection, -1),
      b: () => this.#jump(firesBarrier, 1),
      B: () => this.#jump(firesBarrier, -1),
      t: () => byId("theme").click(),
      w: () => byId("widen").click(),
      Enter: (event) => objectOf(event) && this.#choose(objectOf(event)),
      Escape: () => this.#choose(),
    };
    document.addEventListener("keydown", (event) => {
      const { key } = event;
      const isNative = [" ", "Enter"].includes(key) && closest(event, "button, select");
      if (event.ctrlKey || event.metaKey || event.altKey || isNative) return;
      if (!Object.hasOwn(keys, key)) return;
      event.preventDefault();
      keys[key](event);
    });
  }

  /** `#12` opens the page at step 12, and `#12.3` at the collector's third step after that. */
  #followAddress() {
    const [number, later = 0] = location.hash.slice(1).split(".").map(Number);
    const moment = this.run.steps.findIndex((step) => step.step >= (number || 0));
    this.seek(moment < 0 ? this.run.steps.length - 1 : moment + (later || 0));
  }
}

/** @param {Step} step */
const startsCollection = (step) => step.rule === "gc-start";

/** @param {Step} step */
const firesBarrier = (step) => step.heap.barrier;

/** @param {Event} event */
const objectOf = (event) => Number(closest(event, "[data-object]")?.dataset.object) || undefined;

/** @param {string} message */
const sentence = (message) => `${message[0].toUpperCase()}${message.slice(1)}.`;

/** Follows the system's theme until the button is pressed. */
function bindTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const { dataset } = document.documentElement;
  const set = (isDark) => {
    dataset.theme = isDark ? "dark" : "light";
    byId("theme").textContent = isDark ? "Light" : "Dark";
  };
  set(system.matches);
  system.addEventListener("change", () => set(system.matches));
  byId("theme").addEventListener("click", () => set(dataset.theme !== "dark"));
}

function start() {
  const run = new Run(byId("trace").textContent);
  const name = run.program.split(/[/\\]/).at(-1);
  document.title = `${name} · cekko trace`;
  byId("program").textContent = name;
  bindTheme();
  if (run.steps.length) new Player(run);
  else byId("says").textContent = `There are no steps to show. ${sentence(run.ending.message)}`;
}

start();
