// What the worker sends, as src/playground/news.rs defines it, and what build.js puts into the page.

type State = "idle" | "running" | "reading" | "ended";

interface Mistake {
  message: string;
  place: { line: number; column: number; length: number } | null;
}

interface HeapSample {
  /** The milliseconds that programs have run for. */
  time: number;
  bytes: number;
  live: number;
  cycles: number;
  growth: number;
  paused: number;
}

interface News {
  state: State;
  text: { kind: "output" | "warning"; text: string }[];
  failure: Mistake | null;
  samples: HeapSample[];
}

interface Trace {
  page: string | null;
  failure: Mistake | null;
}

interface Settings {
  dialect?: string;
  growth?: number;
  minSleep?: number;
  increment?: number;
  columns?: number;
}

type Order =
  | { order: "open"; module: WebAssembly.Module; settings: Settings }
  | { order: "trace"; module: WebAssembly.Module; settings: Settings; text: string }
  | { order: "adjust"; settings: Settings }
  | { order: "run" | "enter"; text: string }
  | { order: "stop" | "end-input" };

/** `orders` counts those that the worker had taken when it sent this. */
type Bulletin = { orders: number } & ({ news: News } | { trace: Trace } | { crash: string });

interface Lesson {
  title: string;
  html: { text: string; task: string };
  program: string;
  check: string;
}

declare const WORKER: string;
declare const LESSONS: Lesson[];
