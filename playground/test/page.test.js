// The page, worked as a user would work it.

import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { after, test } from "node:test";

import { lessons } from "../lessons.js";
import { PAGE, User, launch } from "./browser.js";

const browser = await launch();
after(() => browser.close());

function scenario(name, act, options) {
  test(name, async () => {
    const user = await User.open(browser, options);
    try {
      await act(user, user.page);
      assert.deepEqual(user.problems, []);
    } finally {
      await user.context.close();
    }
  });
}

const sample = (name) => readFileSync(new URL(`samples/${name}`, import.meta.url), "utf8").trim();

test("the page takes at most 3 MB", () => assert.ok(statSync(PAGE).size <= 3e6));

scenario("a program runs, and the REPL has its names and the commands", async (user) => {
  assert.equal(await user.run('(define (f n) (* n n)) (display "é🙂") (f 3)'), "é🙂\n9\n");
  assert.equal(await user.ask("(expt (f 2) 50)"), "1267650600228229401496703205376\n");
  assert.match(await user.ask(",doc car"), /^\(car pair\)/);
  assert.match(await user.ask(",time (f 2)"), /^4\ntime .*\nsteps /);
  assert.match(await user.ask(",heap"), /closure/);
  assert.match(await user.ask(",step (f 2)"), /\(\* 2 2\) gives 4/);
  await user.ask("(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))");
  assert.match(await user.ask(",profile (fib 30)"), /%.* fib /);
  assert.match(await user.ask(",load notes.scm"), /no access to files/);
  assert.match(await user.ask("(+ 1 (f 'x))"), /^error: \*: expected a number/);
  assert.equal(await user.ask(",return 41"), "42\n");
  assert.match(await user.ask("(exit 3)"), /status 3/);
  assert.match(await user.ask("f"), /unbound variable: f/);
});

scenario("the editor indents, colours and matches brackets", async (user, page) => {
  await user.write("");
  await page.keyboard.press("Backspace");
  await page.keyboard.type("(define (f x)\n(if x\n#\\(\n(let loop ((a 1)\n(b 2))\n\"(\")))");
  const lines = ["(define (f x)", "  (if x", "      #\\(", "      (let loop ((a 1)"];
  assert.equal(await user.program(), [...lines, "                 (b 2))", '        "(")))'].join("\n"));
  assert.deepEqual(await page.locator(".tok-keyword").allTextContents(), ["define", "if", "let"]);
  assert.equal(await page.locator(".cm-line:first-child .cm-matchingBracket").textContent(), "(");
});

scenario("an open form goes on over lines, and Up brings it back", async (user, page) => {
  await user.type("(+ 1");
  await user.type("2)");
  await user.sees("#output", "3");
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("Enter");
  await user.ready();
  assert.equal(await user.output(), "> (+ 1\n     2)\n3\n".repeat(2));
});

scenario("an error is marked at its place", async (user, page) => {
  assert.match(await user.run('(define (f x)\n\t(list "🙂" (car x)))\n(f 1)'), /program\.scm:2:12/);
  assert.equal((await page.locator(".cm-lintRange-error").allTextContents()).join(""), "(car x)");
  await user.write("1\n(display (+ 1 2)");
  await page.click("#step");
  await page.locator(".cm-line:nth-child(2) .cm-lintRange-error").first().waitFor();
  await user.run("1");
  assert.equal(await page.locator(".cm-lintRange-error").count(), 0);
});

scenario("a dialect can be chosen", async (user, page) => {
  await page.selectOption("#dialect", "rusch");
  assert.equal(await user.run("(eq? (list 1) (list 1))"), "#t\n");
  await page.selectOption("#dialect", "standard");
  assert.equal(await user.ask("(eq? (list 1) (list 1))"), "#f\n");
});

scenario("a program waits for its input", async (user, page) => {
  await user.start('(display "name? ") (let* ((a (read-line)) (b (read)) (c (read))) (list a b c))');
  for (const line of ["Ann (", "(1", "2)"]) {
    await user.sees("#status", "Waiting for input");
    await user.type(line);
  }
  await user.sees("#status", "Waiting for input");
  await page.keyboard.press("Control+d");
  await user.ready();
  assert.match(await user.output(), /^name\? Ann \(\n\(1\n2\)\n+\("Ann \(" \(1 2\) #<eof>\)\n$/);
  await user.type("(read-line)");
  await user.type("");
  await user.type("(read-line)");
  await user.sees("#status", "Waiting for input");
  await page.click("#stop");
  await user.sees("#output", "interrupted");
});

scenario("Stop ends a loop and loses nothing", async (user, page) => {
  await user.start("(define n 0) (let loop () (set! n (+ n 1)) (when (= 0 (modulo n 3000000)) (display (* 7 111))) (loop))");
  await user.sees("#output", "777");
  await page.keyboard.press("Escape");
  await user.ready();
  await user.ask("(define before n)");
  await user.type(",continue");
  await user.sees("#output", /,continue\s+777/);
  await page.click("#stop");
  await user.ready();
  assert.equal(await user.ask("(> n before 0)"), "#t\n");
});

scenario("Stop also ends one long operation, and a trace", async (user, page) => {
  await user.start("(number->string (expt (read) 200000000))");
  await user.sees("#status", "Waiting for input");
  await user.type("7");
  await page.click("#stop");
  await user.sees("#output", "one long operation");
  assert.equal(await user.ask("(define kept 3) kept"), "3\n");
  await user.write("(number->string (expt 7 200000000))");
  await page.click("#step");
  await page.click("#stop");
  assert.equal(await user.ask("kept"), "3\n");
});

scenario("endless programs meet their limits", async (user) => {
  const flood = await user.run('(let loop () (display "a line of text, and another\\n") (loop))');
  assert.ok(flood.includes("more than 16 MB") && flood.length < 50000, flood.slice(-300));
  assert.match(await user.run("(let loop ((all '())) (loop (cons (make-vector 20) all)))"), /256 MB/);
  assert.match(await user.run("(let down () (+ 1 (down)))"), /stack overflow/);
  assert.match(await user.run("(make-vector 1000000000000)"), /out of memory/);
  assert.equal(await user.ask("(+ 1 2)"), "3\n");
});

scenario("no nesting of code overflows the browser's stack", async (user) => {
  const shapes = ["`(list ,x)", "`(let ((a 1)) ,x)", "`(lambda () ,x)", "`(cond (#f 1) (else ,x))",
                  "(list 'quasiquote (list (list 'unquote x)))", "`(do () (#t ,x))"];
  await user.run(`(define (deepest wrap)
                    (let deeper ((form 1) (depth 0))
                      (if (or (> depth 3000) (guard (e (#t #t)) (eval form (interaction-environment)) #f))
                          depth
                          (deeper (wrap (wrap (wrap form))) (+ depth 3)))))`);
  for (const shape of shapes) {
    const depth = Number(await user.ask(`(deepest (lambda (x) ${shape}))`));
    assert.ok(depth > 60, `${shape}: ${await user.output()}`);
  }
  const endless = "(define-syntax m (syntax-rules () ((_ x) (list (m x))))) (m 1)";
  assert.match(await user.ask(endless), /nested too deeply/);
  assert.equal(await user.ask("(length (read (open-input-string (string-append (make-string 100000 #\\() (make-string 100000 #\\))))))"), "1\n");
});

scenario("Step plays the editor's program", async (user, page) => {
  await user.write("(define ring (list 1 2))\n(display (+ 1 (car ring)))");
  await page.keyboard.press("Control+Shift+Enter");
  const trace = page.frameLocator("iframe");
  await trace.locator("#last").click();
  assert.equal(await trace.locator("#output").textContent(), "2");
  assert.equal(await trace.locator(".box").count(), 2);
  await page.keyboard.press("Home");
  assert.equal(await trace.locator("#output").textContent(), "");
  await page.click("#close-trace");
  await page.locator("iframe").waitFor({ state: "detached" });
});

scenario("the pacing can be changed while a program runs", async (user, page) => {
  await user.start("(define live (iota 100000)) (let loop () (make-vector 1000) (loop))");
  await user.sees("#figures", /\d\d cycles at growth 0.9/);
  await page.fill("#growth", "20");
  await page.keyboard.press("Enter");
  await user.sees("#figures", /^[3-9]\d\.\d MB, 3\.\d MB live.*growth 20/);
  await page.fill("#growth", "-1");
  await page.keyboard.press("Enter");
  await user.sees("#status", "Running");
});

scenario("each lesson's check refuses its program and accepts its solution", async (user, page) => {
  assert.equal(lessons().length, 10);
  for (const { title, solution } of lessons()) {
    await page.selectOption("#document", { label: title });
    await user.sees("#lesson-text h2", title);
    await page.click("#check");
    await user.sees("#verdict", "Not yet");
    assert.doesNotMatch(await user.output(), /error/);
    await user.write(solution);
    await page.click("#check");
    await user.sees("#verdict", /Not yet|right/);
    assert.equal(await page.textContent("#verdict"), "✓ That is right.", title);
  }
});

scenario("a link holds a program, runs nothing, and leaves the user's own alone", async (user, page) => {
  const program = '(display "</script><img src=x onerror=alert(1)> 100% & é+#")';
  await user.write(program);
  await page.click("#share");
  await user.sees("#output", "copied");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await user.write("'mine");
  await page.goto(link);
  await user.sees("#output", "came in a link");
  assert.equal(await user.program(), program);
  assert.doesNotMatch(await user.output(), /script/);
  await page.click("#run");
  await user.sees("#output", program.slice(10, -2));
  assert.equal(await page.locator("img[src]").count(), 0);
  await page.selectOption("#document", { label: "Your program" });
  await user.sees("#editor", "'mine");
}, { permissions: ["clipboard-read", "clipboard-write"] });

scenario("a link and a draft of version 1 open, and other links are refused", async (user, page) => {
  assert.equal(await user.program(), '(display "é & ü")\n(+ 1 2)');
  assert.equal(await page.inputValue("#dialect"), "heist");
  await page.evaluate((it) => localStorage.setItem(...it), JSON.parse(sample("draft-1.json")));
  for (const [fragment, message] of [["v=2&program=1", "newer"], ["v=1&prog", "cut short"], ["v=1&dialect=<b>&program=%", "no dialect <b>"]]) {
    await page.goto(`${PAGE}#${fragment}`);
    await user.sees("#output", message);
  }
  await page.goto(`${PAGE}#lesson=2`);
  await user.sees("#editor", "(define kept 1)");
}, { fragment: sample("link-1.txt") });

scenario("edits survive a reload, and Reset can be undone", async (user, page) => {
  await user.write("(my work)");
  await page.reload();
  await user.ready();
  assert.equal(await user.program(), "(my work)");
  await page.click("#reset");
  await user.sees("#editor", "make-counter");
  await page.focus("#editor .cm-content");
  await page.keyboard.press("ControlOrMeta+z");
  assert.equal(await user.program(), "(my work)");
}, { fragment: "lesson=3" });

scenario("Tab reaches every control, and all fits a narrow screen", async (user, page) => {
  const reached = [];
  for (let presses = 0; presses < 40; presses++) {
    await page.keyboard.press("Tab");
    reached.push(await page.evaluate(() => document.activeElement.closest("[id]")?.id));
  }
  const wanted = ["run", "step", "document", "reset", "share", "check", "editor", "output", "entry", "growth"];
  assert.deepEqual(wanted.filter((id) => !reached.includes(id)), []);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
}, { fragment: "lesson=1", viewport: { width: 360, height: 700 } });
