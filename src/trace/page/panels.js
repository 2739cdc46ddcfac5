// The source, the output and the three registers.

/** The end of a long output is all that is shown. */
const MAX_OUTPUT_CHARS = 20000;

/** A program with longer lines gets a wider panel. */
const SHORT_LINE = 48;

/** The length of the longest line of code. @param {string} text */
const columnsOf = (text) => largest(text.split("\n").map((line) => line.split(";")[0].length));

/** @typedef {{element: HTMLElement, start: number, end: number}} Line */

class SourcePanel {
  #shown = -1;
  /** @type {Line[]} */ #lines = [];
  /** @type {Line[]} */ #marked = [];
  #bytes = new Uint8Array();

  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    const columns = columnsOf(run.sources[0]?.text ?? "");
    document.querySelector("main").classList.toggle("long-lines", columns > SHORT_LINE);
  }

  /** @param {Step} step */
  show(step) {
    const hasFailed = step.rule === "error" || step.rule === "exit";
    const [next, done] = [step.control?.at, hasFailed ? undefined : step.at];
    const source = (next ?? done)?.source ?? Math.max(this.#shown, 0);
    if (source !== this.#shown) this.#open(source);
    for (const { element, start, end } of this.#marked) {
      element.className = "";
      element.textContent = fromBytes(this.#bytes, start, end);
    }
    const places = [next, done].map((place) => (place?.source === source ? place : undefined));
    const meets = (line) => places.some((it) => it && it.start <= line.end && line.start < it.end);
    this.#marked = this.#lines.filter(meets);
    for (const line of this.#marked) this.#mark(line, places[0], places[1]);
    const current = this.#marked.find((line) => line.element.className) ?? this.#marked[0];
    if (current) reveal(byId("source"), current.element);
  }

  /** @param {number} source */
  #open(source) {
    const { name = "Source", first_line = 1, text = "" } = this.run.sources[source] ?? {};
    [this.#shown, this.#bytes, this.#marked] = [source, toBytes(text), []];
    byId("source-name").textContent = name.split(/[/\\]/).at(-1);
    byId("source").replaceChildren();
    byId("source").style.setProperty("--columns", `${columnsOf(text)}`);
    let end = -1;
    this.#lines = text
      .trimEnd()
      .split("\n")
      .map((line, index) => {
        const [element, start] = [byId("source").appendChild(html("div", "", line)), end + 1];
        element.dataset.line = `${first_line + index}`;
        end = start + toBytes(line).length;
        return { element, start, end };
      });
  }

  /** @param {Line} line @param {Place} [next] @param {Place} [done] */
  #mark({ element, start, end }, next, done) {
    const indent = start + Math.max(0, element.textContent.search(/[^ \t]/));
    const edges = [next, done].flatMap((place) => (place ? [place.start, place.end] : []));
    const inner = edges.filter((edge) => start < edge && edge < end);
    const cuts = [...new Set([start, indent, end, ...inner])].sort((a, b) => a - b);
    const pieces = cuts.slice(1).map((to, index) => {
      const from = cuts[index];
      const isIn = (place) => place && from >= indent && place.start <= from && to <= place.end;
      const text = fromBytes(this.#bytes, from, to);
      return html(isIn(next) ? "mark" : "span", isIn(done) ? "done" : "", text);
    });
    element.replaceChildren(...pieces);
    element.className = next && start <= next.start && next.start <= end ? "current" : "";
  }
}

/** @param {Run} run @param {number} moment */
function showOutput(run, moment) {
  const [from, to] = [run.steps[moment - 1]?.written ?? 0, run.steps[moment].written];
  const start = Math.max(0, to - MAX_OUTPUT_CHARS);
  const fresh = html("b", "", run.output.slice(Math.max(start, from), to));
  const view = byId("output");
  view.replaceChildren(run.output.slice(start, Math.max(start, from)), fresh);
  view.scrollTop = view.scrollHeight;
}

/** @param {Work} work @param {string} tag @param {string} className Of the focus. */
function drawWork({ text, focus: [from, to] }, tag, className) {
  const bytes = toBytes(text);
  const focus = html(tag, className, fromBytes(bytes, from, to));
  return html("span", "work", fromBytes(bytes, 0, from), focus, fromBytes(bytes, to));
}

/** @param {Binding} binding @param {Binding} [before] */
function drawBinding({ name, value, object, global }, before) {
  const shown =
    value === null ? html("span", "nothing", "not in use") : html("span", "value", value);
  const changed = before && before.value !== value ? " changed" : "";
  const row = html("div", `binding${changed}`, html("span", "name", name), " = ", shown, " ");
  if (object) {
    const pointer = html("button", "pointer", `#${object}`);
    pointer.dataset.object = `${object}`;
    row.append(pointer, " ");
  }
  if (global) row.append(html("small", "", "top level"));
  return row;
}

/** @param {Frame} frame @param {string} tag */
function drawFrame(frame, tag) {
  const known = frame.environment.filter(({ value }) => value !== null);
  const variables = known.map(({ name, value }) => `${name} = ${clipped(value, 18)}`).join(", ");
  const detail = frame.at ? [frame.procedure, variables].filter(Boolean).join(": ") : "library";
  const work = drawWork(frame, "span", "hole");
  return html("li", tag, html("span", "tag", tag), work, html("div", "detail", detail));
}

/** @param {Step} step @param {Step} [previous] */
function showRegisters(step, previous = step) {
  const {
    control,
    environment,
    kontinuation: { depth, frames },
  } = step;
  const nothing = (text, tag = "span") => html(tag, "nothing", text);
  byId("procedure").textContent = control?.procedure ?? "";
  byId("control").replaceChildren(
    control ? drawWork(control, "mark", "") : nothing("Nothing is left to do."),
  );

  const rows = environment.map((binding) => {
    return drawBinding(
      binding,
      previous.environment.find(({ name }) => name === binding.name),
    );
  });
  byId("environment").replaceChildren(...(rows.length ? rows : [nothing("No local variables.")]));

  const growth = depth - previous.kontinuation.depth;
  const items = frames.map((frame, index) => drawFrame(frame, index < growth ? "pushed" : ""));
  if (growth < 0) items.unshift(drawFrame(previous.kontinuation.frames[0], "popped"));
  if (step.rule === "tail-call") items.unshift(nothing("A tail call pushes nothing.", "li"));
  if (depth > frames.length)
    items.push(nothing(counted(depth - frames.length, "older frame"), "li"));
  byId("kontinuation").replaceChildren(...items, nothing("halt", "li"));
  const [count, noun] = counted(depth, "frame").split(" ");
  byId("depth").replaceChildren(count, html("span", "noun", ` ${noun}`));
}
