// The heap over the last second in which a program ran.

import { byId } from "./dom.js";

const WINDOW_MILLISECONDS = 1000;

/** Orders that take no time bring samples too. */
const MAX_SAMPLES = 2000;

/** @param {number} bytes */
const sizeText = (bytes) =>
  bytes < 2 ** 20 ? `${Math.round(bytes / 2 ** 10)} KB` : `${(bytes / 2 ** 20).toFixed(1)} MB`;

export class Chart {
  #canvas = /** @type {HTMLCanvasElement} */ (byId("chart"));
  /** @type {HeapSample[]} */ #samples = [];

  constructor() {
    new ResizeObserver(() => this.#draw()).observe(this.#canvas);
    matchMedia("(prefers-color-scheme: dark)").onchange = () => this.#draw();
  }

  clear() {
    this.#samples = [];
  }

  /** @param {HeapSample[]} samples */
  add(samples) {
    const last = samples.at(-1);
    if (!last) return;
    const isRecent = (/** @type {HeapSample} */ it) => it.time > last.time - WINDOW_MILLISECONDS;
    this.#samples = [...this.#samples, ...samples].filter(isRecent).slice(-MAX_SAMPLES);
    const share = last.time ? Math.min(100, Math.round((100 * last.paused) / last.time)) : 0;
    const cycles = `${last.cycles} cycle${last.cycles === 1 ? "" : "s"}`;
    const live = last.cycles ? `, ${sizeText(last.live)} live` : "";
    byId("figures").textContent =
      `${sizeText(last.bytes)}${live}. ${cycles} at growth ${last.growth}, in ${share}% of the time.`;
    this.#draw();
  }

  #draw() {
    const [canvas, samples] = [this.#canvas, this.#samples];
    const { clientWidth: width, clientHeight: height } = canvas;
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const pen = canvas.getContext("2d");
    if (!pen || !samples.length) return;
    pen.scale(devicePixelRatio, devicePixelRatio);

    // The scale moves in powers of two, so that a change of pacing shows as a change of height.
    const top = 2 ** Math.ceil(Math.log2(Math.max(2 ** 20, ...samples.map((it) => it.bytes * 1.05))));
    const start = samples[0].time;
    const span = Math.max(100, samples[samples.length - 1].time - start);
    const x = (/** @type {HeapSample} */ it) => ((it.time - start) / span) * width;
    const colourOf = (/** @type {string} */ selector) =>
      getComputedStyle(document.querySelector(selector) ?? canvas).color;

    pen.lineWidth = 1.5;
    for (const figure of /** @type {const} */ (["bytes", "live"])) {
      pen.strokeStyle = colourOf(`.key.${figure}`);
      pen.beginPath();
      for (const it of samples) pen.lineTo(x(it), height * (1 - it[figure] / top));
      pen.stroke();
    }
    [pen.fillStyle, pen.font] = [colourOf("#chart"), "12px system-ui, sans-serif"];
    pen.fillText(sizeText(top), 4, 13);
    pen.textAlign = "right";
    pen.fillText(`the last ${(span / 1000).toFixed(1)} s`, width - 4, 13);
  }
}
