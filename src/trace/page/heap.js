// The heap as boxes and arrows, with the roots in a column on the left.

const ROOT_HEIGHT = 22;
const ROOT_PITCH = 26;
const ROOT_CHARS = 18;
const MARGIN = 10;

const SCROLLBAR = 16;

/** @param {Root} root */
function rootText({ register, name, value, objects }) {
  const text = objects.length ? name : `${name} = ${value}`;
  return clipped(register ? `${register}: ${text}` : text, ROOT_CHARS);
}

class HeapPanel {
  /** The object whose reason to live is shown. @type {number|undefined} */
  chosen;
  /** The scale that the user has picked. @type {number|undefined} */
  #zoom;
  /** @type {Map<string, number>} */ #globalRows = new Map();

  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.layout = new Layout(run);
    const texts = [];
    for (const [name, timeline] of run.globals) {
      const roots = timeline.values.map(rootOfGlobal);
      texts.push(...roots.map(rootText));
      const taken = [...this.#globalRows.values()];
      const first = roots.find((root) => root.objects.length);
      if (first) this.#globalRows.set(name, this.#rowFor(first, taken));
    }
    for (const name of run.globals.keys()) {
      const taken = [...this.#globalRows.values()];
      if (!this.#globalRows.has(name))
        this.#globalRows.set(name, this.#rowFor({ objects: [] }, taken));
    }
    const registers = [...new Set(run.steps.map((step) => step.roots))];
    const widths = [...texts, ...registers.flat().map(rootText)].map(widthOf);
    this.rootWidth = Math.max(80, largest(widths) + 24);
    this.left = MARGIN + this.rootWidth + MOAT;
    this.width = this.left + Math.max(this.layout.width, 120);
    const rows = registers.flatMap((roots) => this.#registerRows(roots));
    const lowest = largest([...this.#globalRows.values(), ...rows]);
    this.height = Math.max(this.layout.height, lowest + ROOT_PITCH + MARGIN);
    this.router = new Router(this.width - this.left, this.height);
    byId("heap").setAttribute("viewBox", `${-this.left} 0 ${this.width} ${this.height}`);
  }

  /**
   * The free height for a root that is nearest to that of its object.
   * @param {{objects: number[]}} root @param {number[]} taken
   */
  #rowFor({ objects }, taken) {
    const box = this.layout.boxes.get(objects.at(-1));
    const level = box ? box.y + middleOf(box) - ROOT_HEIGHT / 2 : HEADROOM;
    const isFree = (y) =>
      y >= HEADROOM - MARGIN && taken.every((it) => Math.abs(it - y) >= ROOT_PITCH);
    const candidates = [level, ...taken.flatMap((y) => [y + ROOT_PITCH, y - ROOT_PITCH])];
    return candidates.sort((a, b) => Math.abs(a - level) - Math.abs(b - level)).find(isFree);
  }

  /** The registers' roots come and go, in the space that the top level leaves. @param {Root[]} roots */
  #registerRows(roots) {
    const taken = [...this.#globalRows.values()];
    for (const root of roots) taken.push(this.#rowFor(root, taken));
    return taken.slice(this.#globalRows.size);
  }

  /** The scales at which the heap's width, and all of the heap, are in view. */
  get #fitting() {
    const { offsetWidth, offsetHeight } = byId("heap-view");
    const across = (offsetWidth - SCROLLBAR) / this.width;
    return [across, Math.min(across, (offsetHeight - 2) / this.height)];
  }

  /** A heap that would be too small to read scrolls instead, downwards for choice. */
  get #scale() {
    const text = parseFloat(getComputedStyle(document.documentElement).fontSize) / FONT;
    const [across, whole] = this.#fitting;
    const least = Math.max(0.6 * text, Math.min(across, 0.8 * text));
    return this.#zoom ?? Math.min(1.15 * text, Math.max(whole, least));
  }

  resize() {
    const [scale, { style }] = [this.#scale, byId("heap")];
    [style.width, style.height] = [`${this.width * scale}px`, `${this.height * scale}px`];
  }

  /** @param {number} [factor] Without one, all of the heap is brought into view. */
  zoom(factor) {
    this.#zoom = factor
      ? Math.min(4, Math.max(0.1, this.#scale * factor))
      : Math.min(this.#fitting[1], 2);
    this.resize();
  }

  /** @param {number} moment */
  show(moment) {
    const lives = this.run.present(moment);
    const paths = this.run.paths(moment);
    const path = [];
    for (let id = this.chosen; paths.has(id); id = paths.get(id).parent) {
      path.unshift({ id, ...paths.get(id) });
    }
    /** @type {Map<string, Arrow & {kind: string}>} */
    const arrows = new Map();
    const onPath = new Map(path.map((link) => [link.id, link]));
    const addArrow = (from, target, source, kind) => {
      const to = this.layout.boxes.get(target);
      if (to.life.freed > moment) arrows.set(`${from.x} ${from.y} ${target}`, { from, source, to, kind });
    };
    this.#showRoots(moment, (from, root, id) => {
      const lit = onPath.get(id)?.root;
      addArrow(
        from,
        id,
        undefined,
        lit?.name === root.name && lit.register === root.register ? "lit" : "",
      );
    });
    for (const life of lives.filter((it) => it.freed > moment)) {
      const [box, version] = [this.layout.boxes.get(life.id), life.versions.at(moment)];
      version.fields.forEach((field, index) => {
        const target = targetOf(field);
        if (!target) return;
        const [{ x, y }, link] = [anchorOf(version, box, index), onPath.get(target)];
        const lit = link?.parent === life.id && link.field === index ? "lit" : "";
        addArrow({ x: box.x + x, y: box.y + y }, target, box, `${lit} ${field.weak ? "weak" : ""}`);
      });
    }
    this.#showArrows(arrows, lives);
    this.#showBoxes(moment, lives, paths);
    byId("why").replaceChildren(...this.#why(moment, path));
  }

  /** @param {Map<string, Arrow & {kind: string}>} arrows @param {Life[]} lives */
  #showArrows(arrows, lives) {
    const boxes = lives.map((life) => this.layout.boxes.get(life.id));
    const wanted = new Map();
    for (const [key, { d }] of this.router.route(arrows, boxes)) {
      const { from, kind } = arrows.get(key);
      wanted.set(`${d} ${kind}`, () => {
        const dot = svg("circle", { cx: from.x, cy: from.y, r: 3.2 });
        return svg("g", { class: `arrow ${kind}` }, svg("path", { d }), dot);
      });
    }
    reconcile(byId("arrows"), wanted);
  }

  /** @param {number} moment @param {(from: Point, root: Root, id: number) => void} point */
  #showRoots(moment, point) {
    const [x, rows] = [MARGIN - this.left, new Map()];
    rows.set("heading", () => svg("text", { class: "heading", x, y: 15 }, "Roots"));
    const registers = this.#registerRows(this.run.steps[moment].roots);
    for (const root of this.run.roots(moment)) {
      const y = root.register ? registers.shift() : this.#globalRows.get(root.name);
      const text = rootText(root);
      rows.set(`${y} ${text}`, () => {
        const frame = svg("rect", { x, y, width: this.rootWidth, height: ROOT_HEIGHT, rx: 3 });
        return svg(
          "g",
          { class: root.register ? "root register" : "root" },
          frame,
          svg("text", { x: x + 6, y: y + 15.5 }, text),
        );
      });
      const from = { x: x + this.rootWidth - 9, y: y + ROOT_HEIGHT / 2 };
      // The older frames of a deep recursion hold more than can be drawn.
      const drawn = root.objects.filter((id, index) => index < 8 || id === this.chosen);
      for (const id of drawn) point(from, root, id);
    }
    reconcile(byId("roots"), rows);
  }

  /** @param {number} moment @param {Life[]} lives @param {Map<number, object>} paths */
  #showBoxes(moment, lives, paths) {
    const make = (life) => () => {
      const box = this.layout.boxes.get(life.id);
      const place = { transform: `translate(${box.x} ${box.y})`, "data-object": life.id };
      const shape = drawShape(life.versions.at(moment), box);
      return svg("g", { ...place, tabindex: 0, role: "button" }, ...shape);
    };
    const key = (life) => `${life.id} ${life.versions.index(moment)}`;
    reconcile(byId("boxes"), new Map(lives.map((life) => [key(life), make(life)])));

    let news;
    for (const element of byId("boxes").children) {
      const life = this.run.lives.get(Number(element.getAttribute("data-object")));
      const colour = life.colours.at(moment) ?? "white";
      const [event, word] = this.#event(life, moment, colour);
      const states = [paths.has(life.id) ? "" : "garbage", life.id === this.chosen ? "chosen" : ""];
      const className = ["box", colour, event, ...states].filter(Boolean).join(" ");
      const label = `#${life.id} ${word}`.trim();
      if (element.getAttribute("class") !== className) element.setAttribute("class", className);
      setLabel(element.querySelector(".label"), label, this.layout.boxes.get(life.id));
      if (event) news ??= element;
    }
    if (news && !this.chosen) reveal(byId("heap-view"), news);
  }

  /**
   * The class for what has just happened to an object, and the word that goes over its box.
   * @param {Life} life @param {number} moment @param {string} colour
   */
  #event(life, moment, colour) {
    const { kind } = life.versions.values[0];
    const usual = colour !== "white" ? colour : ["closure", "variable"].includes(kind) ? kind : "";
    if (life.freed === moment) return ["freed", "freed"];
    if (this.run.steps[moment].heap.barrier?.includes(life.id)) return ["barrier", "barrier"];
    if (life.colours.changesAt(moment) && colour !== "white") return ["marked", colour];
    if (life.versions.changesAt(moment)) return ["touched", life.born === moment ? "new" : "set"];
    return ["", usual];
  }

  /** Why the chosen object is alive, or what became of it. @param {number} moment @param {object[]} path */
  #why(moment, path) {
    const life = this.run.lives.get(this.chosen);
    if (!life) return [html("span", "nothing", "Click an object to see why it is alive.")];
    const name = (text) => html("b", "", `#${life.id} ${text} `);
    const when = (at) => whenOf(this.run.steps[at]).replace(/^step/, "at step");
    if (moment < life.born) return [name("does not exist yet."), `It appears ${when(life.born)}.`];
    if (moment >= life.freed) return [name("has been freed,"), `${when(life.freed)}.`];
    if (!path.length) {
      const isFreed = life.freed < Infinity;
      const fate = isFreed
        ? `The sweep frees it ${when(life.freed)}.`
        : "The trace ends before it is freed.";
      return [name("is garbage:"), `no path leads to it from any root. ${fate}`];
    }
    const [{ root, id }, ...links] = path;
    const hops = links.map(({ parent, field, id }) => {
      return `, whose ${this.run.lives.get(parent).versions.at(moment).fields[field].name} is #${id}`;
    });
    if (hops.length > 6)
      hops.splice(3, hops.length - 5, `, and so on for ${hops.length - 5} more links`);
    const start = `the root ${rootText(root)} points to #${id}`;
    return [name("is alive:"), `${start}${hops.join("")}.`];
  }
}
