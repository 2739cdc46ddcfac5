// The language tests of tests/scheme, on the WebAssembly build.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import { Session, initSync } from "../../target/playground/cekko.js";

const root = fileURLToPath(new URL("../../tests/scheme", import.meta.url));
const read = (path) => readFileSync(join(root, path), "utf8");
const paths = readdirSync(root, { recursive: true }).filter((path) => /\.s(cm|ld)$/.test(path));

initSync({ module: readFileSync(new URL("../../target/playground/cekko_bg.wasm", import.meta.url)) });

const libraries = paths.filter((path) => /^lib\W/.test(path));
const files = Object.fromEntries(
  libraries.flatMap((path) => [path, path.slice("lib/".length)].map((it) => [it, read(path)])),
);

/** A page has no files. These tests need them throughout, or from the given text on. */
const LEFT_OUT = ["files.scm", "macro-names.scm"];
const CUT_AT = { "libraries.scm": "(define (save" };

/** The checks that fail because they open a file, or need more depth than a page has. */
const WRONG = { "exceptions.scm": 1, "libraries.scm": 1, "r6rs.scm": 1, "large/deep.scm": 6 };

for (const path of paths.filter((it) => !libraries.includes(it) && !LEFT_OUT.includes(it))) {
  const name = path.replace("\\", "/");
  test(name, () => {
    const session = new Session(JSON.stringify({ files }));
    session.run(name in CUT_AT ? `${read(path).split(CUT_AT[name])[0]} (check-report)` : read(path));
    while (session.work(1000));
    const printed = JSON.parse(session.news()).text.map((piece) => piece.text).join("");
    session.free();
    assert.match(printed, new RegExp(`^checks: [1-9]\\d* right, ${WRONG[name] ?? 0} wrong$`, "m"));
  });
}
