// The built page in headless Chromium, opened as a file. The browser is $CEKKO_BROWSER, or is on PATH.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

import { chromium } from "playwright-core";

export const PAGE = new URL("../../target/playground/cekko.html", import.meta.url);

export function launch() {
  const paths = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
  );
  const executablePath = process.env.CEKKO_BROWSER ?? paths.find(existsSync);
  if (!executablePath) throw new Error("install Chromium, or set CEKKO_BROWSER");
  return chromium.launch({ executablePath, args: ["--disable-quic"] });
}

/** What a user can do with the page, and see of it. */
export class User {
  problems = [];

  static async open(browser, { fragment = "", ...options } = {}) {
    const user = new User();
    user.context = await browser.newContext({ offline: true, viewport: { width: 1366, height: 768 }, ...options });
    user.page = await user.context.newPage();
    user.page.setDefaultTimeout(90000);
    user.page.on("pageerror", (error) => user.problems.push(error.stack));
    user.page.on("console", (it) => it.type() === "error" && user.problems.push(it.text()));
    await user.page.goto(`${PAGE}#${fragment}`);
    await user.ready();
    return user;
  }

  ready() {
    return this.sees("#status", "Ready");
  }

  async sees(selector, text) {
    const place = this.page.locator(selector);
    await place.filter({ hasText: text }).waitFor({ state: "attached" }).catch(async () => {
      throw new Error(`waited for ${text} in ${selector}, but saw ${await place.textContent()}`);
    });
  }

  /** The output, once the page has drawn all that it has. */
  async output() {
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
    return this.page.textContent("#output");
  }

  async program() {
    return (await this.page.locator("#editor .cm-line").allTextContents()).join("\n");
  }

  async write(text) {
    await this.page.focus("#editor .cm-content");
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async start(text) {
    await this.write(text);
    await this.page.click("#run");
  }

  async run(text) {
    await this.start(text);
    await this.ready();
    return this.output();
  }

  async type(entry) {
    await this.page.focus("#entry .cm-content");
    await this.page.keyboard.insertText(entry);
    await this.page.keyboard.press("Enter");
  }

  /** What the REPL answers. */
  async ask(entry) {
    await this.type(entry);
    await this.ready();
    return (await this.output()).split(`> ${entry}\n`).at(-1);
  }
}
