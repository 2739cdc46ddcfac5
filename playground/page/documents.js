// What can be in the editor: the user's own program, a lesson's, or one from a link. The address says
// which. Each keeps its edits apart from the others', so that to open one loses nothing.

/**
 * @typedef {{program: string, dialect: string}} Draft
 * @typedef {{title: string, fragment: string, original: Draft, lesson?: Lesson}} Document
 */

/** Both a link and a stored draft have a version. docs/playground.md has their formats. */
const VERSION = "1";

const WELCOME = `;; Run evaluates this program. Step shows the machine and the collector at work on it.
;; The menu above has ten lessons.

(define (factorial n)
  (if (= n 0)
      1
      (* n (factorial (- n 1)))))

(display (map factorial '(1 2 3)))
`;

/** @type {Document[]} */
export const DOCUMENTS = [
  { title: "Your program", fragment: "", original: { program: WELCOME, dialect: "standard" } },
  ...LESSONS.map((lesson, index) => ({
    title: lesson.title,
    fragment: `lesson=${index + 1}`,
    original: { program: lesson.program, dialect: "standard" },
    lesson,
  })),
];

/** @param {Draft} draft */
export function fragmentFor({ program, dialect }) {
  return new URLSearchParams({ v: VERSION, dialect, program }).toString();
}

/** Throws an error that is fit to show. @param {string} fragment @returns {Document} */
export function documentAt(fragment) {
  const known = DOCUMENTS.find((it) => it.fragment === fragment);
  if (known) return known;
  const fields = new URLSearchParams(fragment);
  const [version, program] = [fields.get("v"), fields.get("program")];
  if (version === null || program === null) {
    throw new Error("This link holds no program. It may have been cut short.");
  }
  if (version !== VERSION) throw new Error("This link needs a newer playground.");
  const original = { program, dialect: fields.get("dialect") ?? "standard" };
  return { title: "From a link", fragment: fragmentFor(original), original };
}

/** @param {Document} document */
const keyOf = ({ fragment }) => `cekko-playground-${VERSION}#${fragment}`;

/** The document as the user last left it. @param {Document} document @returns {Draft} */
export function draftOf(document) {
  try {
    const { program, dialect } = JSON.parse(localStorage.getItem(keyOf(document)) ?? "{}");
    if (typeof program === "string" && typeof dialect === "string") return { program, dialect };
  } catch {
    // If the browser allows no storage, the first edit says so.
  }
  return document.original;
}

/** Tells whether the browser has kept it. @param {Document} document @param {Draft} draft */
export function keep(document, draft) {
  try {
    localStorage.setItem(keyOf(document), JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}
