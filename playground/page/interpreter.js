// An interpreter in a worker of its own, as the page sees it.

/** A worker that has not heard Stop after this many milliseconds is inside one long operation. */
const PATIENCE = 400;

const script = URL.createObjectURL(new Blob([WORKER], { type: "text/javascript" }));

/** @param {string} base64 Of the gzipped module. */
export async function compile(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(stream).arrayBuffer());
}

/**
 * @typedef {object} Listener
 * @property {(news: News) => void} [news] Its state is "running" while orders are on their way.
 * @property {(trace: Trace) => void} [trace]
 * @property {(why: string) => void} lost The worker is gone, with all that it held.
 */

export class Interpreter {
  #worker = new Worker(script);
  #orders = 0;
  /** The order to stop that has not been heard yet. @type {{number: number, timer: number}|undefined} */
  #stopping;

  /** @param {Listener} listener */
  constructor(listener) {
    this.listener = listener;
    this.#worker.onmessage = ({ data }) => this.#hear(data);
    this.#worker.onerror = ({ message }) => this.#lose(`The interpreter failed: ${message}.`);
  }

  /** @param {Order} order */
  send(order) {
    this.#orders += 1;
    this.#worker.postMessage(order);
  }

  stop() {
    if (this.#stopping) return;
    this.send({ order: "stop" });
    const giveUp = () => this.#lose("Stopped in the middle of one long operation.");
    this.#stopping = { number: this.#orders, timer: window.setTimeout(giveUp, PATIENCE) };
  }

  close() {
    clearTimeout(this.#stopping?.timer);
    this.#worker.onmessage = null;
    this.#worker.terminate();
  }

  /** @param {Bulletin} report */
  #hear(report) {
    if (this.#stopping && report.orders >= this.#stopping.number) {
      clearTimeout(this.#stopping.timer);
      this.#stopping = undefined;
    }
    if ("crash" in report) return this.#lose(`The interpreter failed: ${report.crash}.`);
    if ("trace" in report) return this.listener.trace?.(report.trace);
    const isBehind = report.orders < this.#orders;
    this.listener.news?.({ ...report.news, state: isBehind ? "running" : report.news.state });
  }

  /** @param {string} why */
  #lose(why) {
    this.close();
    this.listener.lost(why);
  }
}
