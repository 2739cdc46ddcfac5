// The tour's lessons as the page shows them. The text is that of docs/tour. Each file of tasks/ has the
// task for the lesson of its name, and then three blocks: the program, its check and a solution.

import { readFileSync, readdirSync } from "node:fs";

import { Marked } from "marked";

/** A check raises its advice as an error, by way of this procedure. */
const EXPECT = "(define (expect holds? advice) (unless holds? (error advice)))";

/** The page has no files to link to, and no shell to type the commands at. */
const markdown = new Marked({
  renderer: {
    link({ tokens }) {
      return this.parser.parseInline(tokens);
    },
  },
  walkTokens(token) {
    if (token.type === "code") token.text = token.text.replace(/^\$ .*\n?/gm, "");
    if (token.type === "heading") token.depth += 1;
  },
});

/** @param {string} path */
const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8").replaceAll("\r\n", "\n");

export function lessons() {
  return readdirSync(new URL("tasks", import.meta.url))
    .sort()
    .map((name) => {
      const text = read(`../docs/tour/${name}`).split("\n## In the source")[0];
      const [task, ...blocks] = read(`tasks/${name}`).split(/```scheme\n([^]*?)```/);
      const [program, check, solution] = blocks.filter((_, index) => index % 2 === 0);
      return {
        title: text.slice("# ".length, text.indexOf("\n")),
        html: { text: String(markdown.parse(text)), task: String(markdown.parse(task)) },
        program,
        check: `(let () ${EXPECT} (let () ${check}))`,
        solution,
      };
    });
}
