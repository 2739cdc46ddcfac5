// The worker: it gives a session a few milliseconds at a time, and takes orders in between.

import init, { Session, trace } from "../../target/playground/cekko.js";

/** The milliseconds between two samples of the heap, and between two looks at the orders. */
const SAMPLE = 1;
const TURN = 10;

/** The milliseconds between two reports, so that no flood of output can swamp the page. */
const REPORT = 60;

/** @type {Session} */
let session;
/** @type {HeapSample[]} */
let samples = [];
let [orders, runTime, reported, isWorking] = [0, 0, 0, false];

/** A timer would wait for 4 ms each time. */
const turns = new MessageChannel();

function work() {
  const started = performance.now();
  do {
    const before = performance.now();
    isWorking = session.work(SAMPLE);
    runTime += performance.now() - before;
    samples.push({ ...JSON.parse(session.sample()), time: runTime });
  } while (isWorking && performance.now() < started + TURN);
  if (!isWorking || performance.now() > reported + REPORT) report();
  if (isWorking) turns.port2.postMessage(null);
}

function report() {
  postMessage({ orders, news: { ...JSON.parse(session.news()), samples } });
  [samples, reported] = [[], performance.now()];
}

/** @param {Order} it */
async function obey(it) {
  if ("module" in it) await init({ module_or_path: it.module });
  orders += 1;
  const settings = "settings" in it ? JSON.stringify(it.settings) : "";
  if (it.order === "trace") return postMessage({ orders, trace: JSON.parse(trace(settings, it.text)) });
  if (it.order === "open") session = new Session(settings);
  if (settings) session.adjust(settings);
  if (it.order === "run") session.run(it.text);
  if (it.order === "enter") session.enter(it.text);
  if (it.order === "end-input") session.end_input();
  if (it.order === "stop") session.stop();
  // To end a deep recursion takes a while, and the page must not think that Stop went unheard.
  if (it.order === "stop") report();
  if (!isWorking) work();
}

/** Tasks run in order, though the first has to wait for the module. */
let queue = Promise.resolve();

/** @param {() => unknown} task */
function enqueue(task) {
  queue = queue.then(task).then(
    () => {},
    (error) => {
      postMessage({ orders, crash: String(error) });
      close();
    },
  );
}

onmessage = ({ data }) => enqueue(() => obey(data));
turns.port1.onmessage = () => enqueue(work);
