// What one object looks like. A pair is two cells, and anything else a title over rows of fields.
// An object has one size for all its life, so that nothing round it has to move.

/** @typedef {{width: number, height: number, divider: number}} Size */

const FONT = 13;
const CHAR = 7.85;
const LABEL_CHAR = 6.6;
const CELL = 28;
const FIELD = 19;

/** The height of a closure that captures nothing. Programs have many, so they are kept small. */
const PILL = 20;
const MAX_CELL_CHARS = 12;
const MAX_LINE_CHARS = 30;

/** @param {string} text @param {number} most */
function clipped(text, most) {
  const chars = [...text];
  return chars.length > most ? `${chars.slice(0, most - 1).join("")}…` : text;
}

/** @param {string} text */
const widthOf = (text) => CHAR * [...text].reduce((sum, c) => sum + (c > "\u2e7f" ? 2 : 1), 0);

/** @param {number[]} numbers */
const largest = (numbers) => numbers.reduce((a, b) => Math.max(a, b), 0);

/** @param {Field} field */
const targetOf = (field) => field.object ?? field.weak;

/** @param {Field} field */
const cellText = (field) => clipped(field.value ?? "", MAX_CELL_CHARS);

/** @param {Field} field */
function fieldText({ name, value = " " }) {
  return clipped(name ? `${clipped(name, 16)}: ${value}` : value, MAX_LINE_CHARS);
}

/** @param {Version} version */
function titleText({ kind, title }) {
  const speaksForItself = ["closure", "string", "bytevector", "record"].includes(kind);
  return clipped(speaksForItself ? title : `${kind} ${title}`.trim(), MAX_LINE_CHARS);
}

/** An assigned variable is a single cell. @param {Version} version */
const isCells = ({ kind }) => kind === "pair" || kind === "variable";

/** @param {Version[]} versions @returns {Size} */
function sizeOf(versions) {
  if (isCells(versions[0])) {
    const [car, cdr = 0] = versions[0].fields.map((_, index) => {
      const widths = versions.map(({ fields }) => widthOf(cellText(fields[index])) + 10);
      return Math.max(versions[0].kind === "pair" ? 30 : 64, largest(widths));
    });
    return { width: car + cdr, height: CELL, divider: car };
  }
  const lines = versions.flatMap((it) => [titleText(it), ...it.fields.map(fieldText)]);
  const rows = largest(versions.map((version) => version.fields.length));
  const height = rows ? CELL + rows * FIELD : versions[0].kind === "closure" ? PILL : CELL;
  return { width: Math.max(68, largest(lines.map(widthOf)) + 16), height, divider: 0 };
}

/**
 * Where the arrow of a field starts, from the corner of its box.
 * @param {Version} version @param {Size} size @param {number} index
 */
function anchorOf(version, { width, divider }, index) {
  if (!isCells(version)) return { x: width - 10, y: CELL - 2 + (index + 0.5) * FIELD };
  return { x: index ? (divider + width) / 2 : divider / 2, y: CELL / 2 };
}

/** The height at which an arrow from the left meets a box. @param {Size} size */
const middleOf = ({ height }) => Math.min(CELL, height) / 2;

/** The room for a box's label, from its corner. Arrows can pass on both sides. @param {Size} size */
function labelOf({ width, height }) {
  if (height === PILL) return { x: width + 8, y: 4, width: 68, height: 12 };
  return { x: 16, y: -16, width: Math.min(width + 4, 92), height: 16 };
}

/** Fonts differ, so the text is given its width. @param {Element} label @param {string} text @param {Size} size */
function setLabel(label, text, size) {
  if (label.textContent === text) return;
  const room = labelOf(size).width;
  label.textContent = text;
  label.setAttribute("lengthAdjust", "spacingAndGlyphs");
  label.setAttribute("textLength", `${Math.min(room, LABEL_CHAR * text.length)}`);
}

/** The elements of a box, from its corner. @param {Version} version @param {Size} size */
function drawShape(version, size) {
  const { width, height, divider } = size;
  const label = labelOf(size);
  const rx = version.kind === "closure" ? 11 : 2;
  const parts = [
    svg("rect", { class: "halo", x: -3, y: -3, width: width + 6, height: height + 6, rx: rx + 3 }),
    svg("rect", { class: "body", width, height, rx }),
    svg("text", {
      class: "label",
      x: label.x, y: label.y + 10 }),
  ];
  if (isCells(version)) {
    if (divider < width) parts.push(svg("path", { class: "rule", d: `M${divider} 0v${height}` }));
    version.fields.forEach((field, index) => {
      const { x, y } = anchorOf(version, size, index);
      parts.push(svg("text", { x, y: y + 4.5, "text-anchor": "middle" }, cellText(field)));
    });
  } else {
    parts.push(svg("text", { class: "title", x: 8, y: middleOf(size) + 4.5 }, titleText(version)));
    if (height > CELL) parts.push(svg("path", { class: "rule", d: `M0 ${CELL - 3}h${width}` }));
    version.fields.forEach((field, index) => {
      parts.push(
        svg("text", { x: 8, y: anchorOf(version, size, index).y + 4.5 }, fieldText(field)),
      );
    });
  }
  const cross = `M0 0l${width} ${height}M0 ${height}l${width} ${-height}`;
  return [...parts, svg("path", { class: "cross", d: cross })];
}
