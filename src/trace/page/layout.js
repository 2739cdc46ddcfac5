// Where each object goes. The whole run is known, so every object gets one place for its whole
// life, and a list has room for the cells that it will gain. Two objects share a place only if
// one is freed before the other is born.

/**
 * @typedef {Size & {life: Life, x: number, y: number, after?: Box, next?: Box}} Box
 * `after` is the box to its left in a row, which points to it.
 *
 * @typedef {{atEdge?: boolean, below?: Box, parent?: Box}} Wish Where a line would like to be.
 */

const ROW = 21;
const GAP = 36;
const HEADROOM = 35;

/** The least width at which a list goes on to the next line. That is five pairs. */
const LINE = 480;

/** What a box points to is placed within this many rows of it, if there is room. */
const NEAR_ROWS = 12;

/** A box may point to many in its life. This many are placed before the list that it is in goes on. */
const NEAR_CHILDREN = 12;

/** In a run with no more objects than this, every list starts at the left edge. */
const FEW = 16;

class Layout {
  /** @type {Map<number, Box>} */ boxes = new Map();
  width = 0;
  height = 0;
  /** For each row of the grid, the boxes that take up some of it. @type {Box[][]} */
  #rows = [];
  #placed = new Set();

  /** @param {Run} run */
  constructor(run) {
    for (const life of run.lives.values()) {
      this.boxes.set(life.id, { ...sizeOf(life.versions.values), life, x: 0, y: 0 });
    }
    const boxes = [...this.boxes.values()];
    const area = peak(boxes, (box) => (box.width + GAP) * rowsOf(box) * ROW);

    this.limit = Math.max(LINE, Math.sqrt(area));
    this.#link();

    // What has a top-level name goes down the left edge, where its root is. The rest fills the
    // space round that, parents before children.
    const values = [...run.globals.values()].map((timeline) => timeline.values);
    const named = values.map((all) => all.flatMap(({ object }) => this.boxes.get(object) ?? []));
    const firsts = new Set(named.flatMap((all) => all.slice(0, 1)));
    const pointedTo = new Set(boxes.flatMap((box) => this.#targets(box)));
    for (const box of [...boxes.filter((it) => firsts.has(it) || !pointedTo.has(it)), ...boxes]) {
      this.#placeTree(this.#headOf(box), { atEdge: firsts.has(box) || boxes.length <= FEW });
    }
  }

  /** @param {Box} box */
  #headOf(box) {
    while (box.after && !this.#placed.has(box)) box = box.after;
    return box;
  }

  /** All that `box` ever points to, in the order of its fields. @param {Box} box */
  #targets(box) {
    const fields = box.life.versions.values.flatMap((version) => [...version.fields.entries()]);
    const ids = fields.sort((a, b) => a[0] - b[0]).map(([, field]) => targetOf(field));
    return [...new Set(ids)].flatMap((id) => this.boxes.get(id) ?? []);
  }

  /** Joins each box to the first that its last field points to, so that lists read across. */
  #link() {
    const headOfTail = new Map();
    const tailOfHead = new Map();
    for (const box of this.boxes.values()) {
      const lasts = box.life.versions.values.map((version) => version.fields.at(-1)?.object);
      const next = this.boxes.get(lasts.find(Boolean));
      const head = headOfTail.get(box) ?? box;
      const isTree = !box.divider && this.#targets(box).length > 1;
      if (!next || next.after || next === head || isTree) continue;
      [box.next, next.after] = [next, box];
      const tail = tailOfHead.get(next) ?? next;
      headOfTail.set(tail, head);
      tailOfHead.set(head, tail);
    }
  }

  /**
   * Places a list, and what else it points to: under a pair, and beside anything else.
   * @param {Box} top @param {Wish} wish
   */
  #placeTree(top, wish) {
    /** @type {{head?: Box, line?: Box[], wish: Wish}[]} */
    const waiting = [{ head: top, wish }];
    /** @type {typeof waiting} */
    const late = [];
    while (waiting.length || late.length) {
      const { head, line, wish } = waiting.pop() ?? late.pop();
      if (head && !this.#placed.has(head)) {
        const lines = this.#wrapped(chainOf(head)).map((line, index, all) => {
          return { line, wish: index ? { below: all[index - 1][0] } : wish };
        });
        waiting.push(...lines.reverse());
      }
      if (!line) continue;
      this.#placeLine(line, wish);
      // The rightmost goes first, so that no arrow down crosses another's list.
      for (const parent of line) {
        const children = this.#targets(parent).filter((child) => !child.after);
        const tasks = children.map((head) => ({ head, wish: { parent } }));
        const near = tasks.splice(0, parent.divider ? 2 : NEAR_CHILDREN);
        waiting.push(...near.reverse());
        late.push(...tasks.reverse());
      }
    }
  }

  /** Cuts a list into lines, and gives each box its `x` within its line. @param {Box[]} chain */
  #wrapped(chain) {
    const lines = [];
    let x = Infinity;
    for (const box of chain) {
      if (x + box.width > this.limit) {
        lines.push([]);
        [x, box.after] = [0, undefined];
      }
      lines.at(-1).push(box);
      this.#placed.add(box);
      box.x = x;
      x += box.width + GAP;
    }
    return lines;
  }

  /** @param {Box[]} line @param {Wish} wish */
  #placeLine(line, wish) {
    const [shift, row] = this.#findRoom(line, wish);
    for (const box of line) {
      // A pill has no label above it, so it leaves that room to the label of the box below.
      [box.x, box.y] = [box.x + shift, HEADROOM + row * ROW - (box.height === PILL ? 7 : 0)];
      for (let r = row; r < row + rowsOf(box); r++) (this.#rows[r] ??= []).push(box);
      this.width = Math.max(this.width, endOf(box));
      this.height = Math.max(this.height, box.y + box.height + GAP);
    }
  }

  /** @param {Box[]} line @param {Wish} wish @returns {[number, number]} A shift and a row. */
  #findRoom(line, { atEdge, below, parent }) {
    const room = Math.max(0, this.limit - line.at(-1).x - line.at(-1).width);
    /** @returns {[number, number]|undefined} */
    const search = (firstRow, rows, from, most) => {
      for (let row = firstRow; row < firstRow + rows; row++) {
        const shift = this.#firstFit(line, row, from, Math.min(most, room));
        if (shift !== undefined) return [shift, row];
      }
      return undefined;
    };
    const rowOf = (box) => Math.round((box.y - HEADROOM) / ROW);
    if (below) return search(rowOf(below) + rowsOf(below), Infinity, 0, 0);
    if (!parent)
      return atEdge ? search(this.#freeRow(line), Infinity, 0, 0) : search(0, Infinity, 0, room);
    const row = rowOf(parent) + (parent.divider ? rowsOf(parent) : 0);
    const x = Math.min(room, parent.divider ? parent.x : parent.x + parent.width + GAP);
    return search(row, NEAR_ROWS, x, x + GAP) ?? search(row, Infinity, 0, room);
  }

  /** The first row below all that is on the heap while `line` is. @param {Box[]} line */
  #freeRow(line) {
    const meets = (other) => line.some((box) => coexist(box.life, other.life));
    return this.#rows.findLastIndex((row) => row?.some(meets)) + 1;
  }

  /**
   * The least shift in `from..most` at which `line` is in nobody's way.
   * @param {Box[]} line @param {number} row @param {number} from @param {number} most
   */
  #firstFit(line, row, from, most) {
    const push = (shift) => {
      for (const box of line) {
        const clashes = (other) =>
          coexist(other.life, box.life) &&
          other.x < shift + endOf(box) - 1 &&
          shift + box.x < endOf(other) - 1;
        for (let r = row; r < row + rowsOf(box); r++) {
          const other = this.#rows[r]?.findLast(clashes);
          if (other) return endOf(other) - box.x;
        }
      }
      return shift;
    };
    for (let shift = from, next; shift <= most; shift = next) {
      next = push(shift);
      if (next === shift) return shift;
    }
    return undefined;
  }
}

/** @param {Life} a @param {Life} b */
const coexist = (a, b) => a.born <= b.freed && b.born <= a.freed;

/** The rows of the grid that a box takes, with its label and some air. @param {Box} box */
const rowsOf = (box) => (box.height === PILL ? 2 : Math.ceil((box.height + 33) / ROW));

/** Where the next box to the right may start. A pill has its label there. @param {Box} box */
const endOf = (box) => box.x + box.width + GAP + (box.height === PILL ? 56 : 0);

/** @param {Box} head */
function chainOf(head) {
  const chain = [];
  for (let box = head; box; box = box.next) chain.push(box);
  return chain;
}

/**
 * The most that the boxes which are there at one time weigh.
 * @param {Box[]} boxes @param {(box: Box) => number} weigh
 */
function peak(boxes, weigh) {
  const events = boxes.flatMap((box) => [
    [box.life.born, weigh(box)],
    [Math.min(box.life.freed, Number.MAX_SAFE_INTEGER) + 0.5, -weigh(box)],
  ]);
  let now = 0;
  return largest(events.sort((a, b) => a[0] - b[0]).map(([, change]) => (now += change)));
}
