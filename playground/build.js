// Builds target/playground/cekko.html: the interpreter as WebAssembly, and the page round it.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

import { buildSync } from "esbuild";

import { lessons } from "./lessons.js";

const TARGET = "wasm32-unknown-unknown";
const here = fileURLToPath(new URL(".", import.meta.url));
const root = join(here, "..");
const out = join(root, "target", "playground");

/** @param {string} program @param {string[]} words */
async function run(program, words) {
  const [status] = await once(spawn(program, words, { cwd: root, stdio: "inherit" }), "exit");
  if (status !== 0) throw new Error(`${program} ${words[0]} has failed`);
}

/** What a program prints, if it is there. @param {string} program @param {string[]} words */
const answerOf = (program, ...words) =>
  spawnSync(program, words, { cwd: root, encoding: "utf8" }).stdout?.trim();

async function compile() {
  if (!existsSync(answerOf("rustc", "--print", "target-libdir", "--target", TARGET) ?? "")) {
    await run("rustup", ["target", "add", TARGET]);
  }
  const words = `rustc --locked --lib --crate-type cdylib --profile playground --target ${TARGET}
                 --no-default-features --features playground --target-dir target`;
  await run("cargo", words.split(/\s+/));
  return join(root, "target", TARGET, "playground", "cekko.wasm");
}

/** @param {"build"|"run"} command @param {string[]} words */
function binder(command, ...words) {
  const place = ["--manifest-path", "playground/.bind/Cargo.toml", "--target-dir", "target/bind"];
  return run("cargo", [command, "--locked", ...place, ...words]);
}

/** @param {string} file @param {Record<string, unknown>} constants */
function bundle(file, constants) {
  const define = Object.fromEntries(
    Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]),
  );
  const { outputFiles } = buildSync({
    entryPoints: [join(here, "page", file)],
    define: { ...define, "import.meta.url": '""' },
    bundle: true,
    minify: true,
    write: false,
  });
  return outputFiles[0].text;
}

/** The licences of the packages that are in the page ask to be passed on with it. */
function licence() {
  const texts = [join(root, "LICENSE"), join(here, "node_modules", "@codemirror", "view", "LICENSE")];
  const [own, editor] = texts.map((path) => readFileSync(path, "utf8"));
  return `cekko\n\n${own}\nCodeMirror\n\n${editor}`;
}

const [module] = await Promise.all([compile(), binder("build")]);
await binder("run", module, out);

/** @type {Record<string, string>} */
const parts = {
  licence: licence(),
  style: bundle("style.css", {}),
  module: gzipSync(readFileSync(join(out, "cekko_bg.wasm")), { level: 9 }).toString("base64"),
  script: bundle("main.js", {
    WORKER: bundle("worker.js", {}),
    LESSONS: lessons().map(({ title, html, program, check }) => ({ title, html, program, check })),
  }).replaceAll("<!--", "\\x3c!--"),
};
const template = readFileSync(join(here, "page", "page.html"), "utf8");
const page = template.replace(/\/\* (\w+) \*\//g, (_, name) => parts[name]);
writeFileSync(join(out, "cekko.html"), page);
console.log(`wrote ${join(out, "cekko.html")}, ${(Buffer.byteLength(page) / 1e6).toFixed(2)} MB`);
