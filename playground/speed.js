// Times programs in the page and with the command, in turn, and prints the ratios.
//
//   node playground/speed.js target/release/cekko benches/programs/*.scm

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename } from "node:path";

import { User, launch } from "./test/browser.js";

const ROUNDS = 3;

const [command, ...programs] = process.argv.slice(2);
const browser = await launch();
const user = await User.open(browser);

/** From the click on Run until the page is ready again, by the page's clock. @returns {Promise<number>} */
const runInPage = () =>
  user.page.evaluate(() => new Promise((resolve) => {
    const [status, started] = [/** @type {Element} */ (document.getElementById("status")), performance.now()];
    document.getElementById("run")?.click();
    const look = () => status.textContent === "Ready" && resolve(performance.now() - started);
    new MutationObserver(look).observe(status, { childList: true });
  }));

await user.page.reload();
await user.ready();
await user.ask("1");
console.log(`first answer after ${Math.round(await user.page.evaluate(() => performance.now()))} ms`);

const ratios = [];
for (const program of programs) {
  await user.write(readFileSync(program, "utf8"));
  let [native, page, printed] = [Infinity, Infinity, ""];
  for (let round = 0; round < ROUNDS; round++) {
    const started = performance.now();
    printed = execFileSync(command, [program], { encoding: "utf8" });
    native = Math.min(native, performance.now() - started);
    page = Math.min(page, await runInPage());
  }
  const output = await user.output();
  if (!output.startsWith(printed)) throw new Error(`${program} printed ${output} in the page`);
  ratios.push(page / native);
  console.log(`${basename(program)}: ${native.toFixed(0)} ms, ${(page / native).toFixed(2)} times that in the page`);
}
const mean = Math.exp(ratios.reduce((sum, it) => sum + Math.log(it), 0) / ratios.length);
console.log(`geometric mean ${mean.toFixed(2)}, worst ${Math.max(...ratios).toFixed(2)}`);
await browser.close();
