// The size of the program's objects over the whole run, on bands for the collector's phases.

/** More barriers than this would hide the chart, so those that are close share a mark. */
const MAX_TICKS = 150;

/** @param {number} bytes */
function sizeText(bytes) {
  if (bytes < 1e4) return counted(bytes, "byte");
  return bytes < 1e7 ? `${Math.round(bytes / 1024)} KiB` : `${Math.round(bytes / 1024 ** 2)} MiB`;
}

class Chart {
  #cursor = html("div", "cursor");

  /** @param {Run} run @param {(moment: number) => void} seek */
  constructor(run, seek) {
    const [{ steps }, view] = [run, byId("chart")];
    this.run = run;
    this.span = Math.max(1, steps.length - 1);
    const ticks = new Map();
    let start = 0;
    steps.forEach(({ heap: { phase, barrier } }, moment) => {
      if (barrier) ticks.set(Math.round((moment / this.span) * MAX_TICKS), moment);
      if (steps[moment + 1]?.heap.phase === phase) return;
      if (phase !== "sleeping") {
        const band = view.appendChild(this.#at(start, html("div", phase)));
        band.style.width = this.#percent(Math.min(moment + 1, this.span) - start);
      }
      start = moment + 1;
    });

    this.peak = largest(steps.map((step) => step.heap.bytes));
    const height = (step) => 100 - (85 * step.heap.bytes) / Math.max(this.peak, 1);
    const outline = steps.map((step, moment) => `H${moment}V${height(step).toFixed(1)}`).join("");
    const area = svg("path", { d: `M0 105${outline}V105` });
    view.append(
      svg("svg", { viewBox: `0 0 ${this.span} 100`, preserveAspectRatio: "none" }, area),

      ...[...ticks.values()].map((moment) => this.#at(moment, html("span", "tick", "▼"))),
      this.#cursor,
    );

    const follow = (event) => {
      const { left, width } = view.getBoundingClientRect();
      if (event.buttons === 1) seek(Math.round(((event.clientX - left) / width) * this.span));
    };
    view.addEventListener("pointerdown", follow);
    view.addEventListener("pointermove", follow);
  }

  /** @param {number} moments */
  #percent(moments) {
    return `${(100 * moments) / this.span}%`;
  }

  /** @param {number} moment @param {HTMLElement} element */
  #at(moment, element) {
    element.style.left = this.#percent(moment);
    return element;
  }

  /** @param {number} moment */
  show(moment) {
    const { phase, bytes, total_bytes } = this.run.steps[moment].heap;
    const count = this.run.present(moment).filter((life) => life.freed > moment).length;
    this.#at(moment, this.#cursor);
    byId("phase").textContent = `collector ${phase}`;
    byId("size").replaceChildren(
      html("b", "", `The program has ${counted(count, "object")} in ${sizeText(bytes)}.`),
      ` Its peak is ${sizeText(this.peak)}. With code and library: ${sizeText(total_bytes)}.`,
    );
  }
}
