// The trace, arranged so that the state at any step can be looked up without replaying to it.
// The records are those of `cekko trace --json`. A "moment" is a position in the list of steps,
// the collector's included.

/**
 * @typedef {{source: number, start: number, end: number}} Place
 * @typedef {{text: string, focus: [number, number], at: Place?, procedure: string}} Work
 * @typedef {{name: string, value: string?, object?: number, global?: boolean}} Binding
 * @typedef {Work & {environment: Binding[]}} Frame
 * @typedef {{name: string, value?: string, object?: number, weak?: number}} Field
 * @typedef {{id: number, kind: string, title: string, bytes: number, fields: Field[]}} Version
 * @typedef {{register: string, name: string, objects: number[], value?: string}} Root
 *
 * @typedef {object} Step
 * @property {number} step
 * @property {string} rule
 * @property {string} says
 * @property {Place} [at]
 * @property {Work?} control
 * @property {Binding[]} environment
 * @property {{depth: number, frames: Frame[]}} kontinuation
 * @property {{phase: string, bytes: number, total_bytes: number, barrier?: number[]}} heap
 * @property {Root[]} roots
 * @property {number} written How much of the output there is by now.
 *
 * @typedef {object} Life
 * @property {number} id
 * @property {number} born
 * @property {number} freed
 * @property {Timeline<Version>} versions
 * @property {Timeline<string>} colours
 */

/** @template T */
class Timeline {
  /** @type {number[]} */ moments = [];
  /** @type {T[]} */ values = [];

  /** @param {number} moment @param {T} value */
  set(moment, value) {
    this.moments.push(moment);
    this.values.push(value);
  }

  /** The position of the last change up to `moment`, or -1. @param {number} moment */
  index(moment) {
    let [low, high] = [0, this.moments.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.moments[middle] <= moment) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  /** @param {number} moment @returns {T|undefined} */
  at(moment) {
    return this.values[this.index(moment)];
  }

  /** @param {number} moment */
  changesAt(moment) {
    return this.moments[this.index(moment)] === moment;
  }
}

class Run {
  program = "";
  output = "";
  ending = { outcome: "cut", message: "the trace is incomplete" };
  /** @type {{name: string, first_line: number, text: string}[]} */ sources = [];
  /** @type {Step[]} */ steps = [];
  /** @type {Map<number, Life>} */ lives = new Map();
  /** @type {Map<string, Timeline<Binding>>} */ globals = new Map();
  /** @type {Frame[]} */ #frames = [];

  /** @param {string} lines Each has a record, and its frames in full or by number. */
  constructor(lines) {
    for (const line of lines.trim().split("\n")) {
      const [record, frames] = JSON.parse(line);
      if (record.type === "trace") this.program = record.program;
      if (record.type === "source") this.sources[record.id] = record;
      if (record.type === "step") this.#addStep(record, frames);
      if (record.type === "end") this.ending = record;
    }
  }

  /** @param {any} step @param {(Frame|number)[]} frames */
  #addStep(step, frames) {
    const [moment, previous] = [this.steps.length, this.steps.at(-1)];
    const number = (frame) => (typeof frame === "number" ? frame : this.#frames.push(frame) - 1);
    step.kontinuation.frames = frames.map((frame) => this.#frames[number(frame)]);
    this.output += step.output ?? "";
    step.written = this.output.length;
    const { phase = "sleeping", bytes = 0, total_bytes = 0 } = previous?.heap ?? {};
    const change = (step.heap ??= { phase, bytes, total_bytes });
    step.roots = change.roots ?? previous?.roots ?? [];
    this.steps.push(step);

    for (const version of change.objects ?? []) {
      const { id } = version;
      if (!this.lives.has(id)) {
        const [versions, colours] = [new Timeline(), new Timeline()];
        this.lives.set(id, { id, born: moment, freed: Infinity, versions, colours });
      }
      this.lives.get(id).versions.set(moment, version);
    }
    for (const colour of ["white", "grey", "black"]) {
      for (const id of change[colour] ?? []) this.lives.get(id).colours.set(moment, colour);
    }
    for (const id of change.freed ?? []) this.lives.get(id).freed = moment;
    for (const binding of change.globals ?? []) {
      if (!this.globals.has(binding.name)) this.globals.set(binding.name, new Timeline());
      this.globals.get(binding.name).set(moment, binding);
    }
  }

  /** The objects that are on the heap at `moment`, or that it frees. @param {number} moment */
  present(moment) {
    return [...this.lives.values()].filter((life) => life.born <= moment && moment <= life.freed);
  }

  /** @param {number} moment @returns {Root[]} */
  roots(moment) {
    const bindings = [...this.globals.values()].flatMap((timeline) => timeline.at(moment) ?? []);
    return [...bindings.map(rootOfGlobal), ...this.steps[moment].roots];
  }

  /**
   * For each object that can be reached, the last link of a shortest path to it: a root, or a
   * field of its parent.
   * @param {number} moment
   * @returns {Map<number, {root?: Root, parent?: number, field?: number}>}
   */
  paths(moment) {
    const links = new Map();
    const reach = (id, link) => id && !links.has(id) && links.set(id, link);
    for (const root of this.roots(moment)) root.objects.forEach((id) => reach(id, { root }));
    for (let known = -1; known < links.size;) {
      // A map's iterator also visits what is added meanwhile, which makes it the queue.
      for (const parent of links.keys()) {
        this.#fields(parent, moment).forEach((it, field) => reach(it.object, { parent, field }));
      }
      known = links.size;
      // The value of a weak entry comes after its key, and is alive if the key is.
      for (const parent of [...links.keys()]) {
        this.#fields(parent, moment).forEach(({ name, weak }, field, fields) => {
          const key = fields[field - 1]?.weak;
          if (name === "value" && (!key || links.has(key))) reach(weak, { parent, field });
        });
      }
    }
    return links;
  }

  /** @param {number} id @param {number} moment */
  #fields(id, moment) {
    return this.lives.get(id).versions.at(moment)?.fields ?? [];
  }
}

/** @param {Step} step */
const isCollectors = (step) => step.rule.startsWith("gc-");

/** @param {Step} step */
const whenOf = (step) => `${isCollectors(step) ? "after step" : "step"} ${step.step}`;

/** @param {Binding} binding @returns {Root} */
function rootOfGlobal({ name, value, object }) {
  return { register: "", name, value, objects: object ? [object] : [] };
}
