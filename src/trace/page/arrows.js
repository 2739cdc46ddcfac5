// Where each arrow goes: round the boxes and their labels, and apart from other arrows where there is
// room. The picture is cut into a grid of cells, on which A* finds a way with few bends.

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {Point & {heading: number, inset?: number}} Door Where an arrow may leave or enter a box.
 * @typedef {{from: Point, source?: Box, to: Box}} Arrow It has no source if it is a root's.
 * @typedef {{d: string, states: number[], to: Box}} Route A state is a cell and a heading.
 */

const PITCH = 7;

/** The space that is left round a box or a label. */
const CLEARANCE = 4;

/** The space between the roots and the objects, in which the arrows fan out. */
const MOAT = 42;

const [RIGHT, DOWN, LEFT, UP] = [0, 1, 2, 3];
const HEADINGS = [[1, 0], [0, 1], [-1, 0], [0, -1]];

/** In cells: what a bend costs, and to run along an arrow that goes elsewhere. */
const BEND = 4;
const OVERLAP = 3;

/** Above 1, the search settles for a longer way in order to be quick. */
const GREED = 1.3;

class Router {
  /** @type {Map<string, Route>} */ #routes = new Map();
  #search = 0;

  /** @param {number} width @param {number} height Of the objects' part of the picture. */
  constructor(width, height) {
    this.columns = Math.floor((width + MOAT) / PITCH);
    this.rows = Math.floor(height / PITCH);
    const cells = this.columns * this.rows;
    this.blocked = new Uint8Array(cells);
    /** For each cell, across and down: the object to which the arrow that runs there points. */
    this.lanes = new Int32Array(2 * cells);
    /** For each state: the last search that reached it, and the state that it came from. */
    this.reached = new Int32Array(4 * cells);
    this.previous = new Int32Array(4 * cells);
  }

  /**
   * The path of each arrow. One that was there before stays as it was, unless a box is now in its way.
   * @param {Map<string, Arrow>} arrows @param {Box[]} boxes
   */
  route(arrows, boxes) {
    this.blocked.fill(0);
    this.lanes.fill(0);
    for (const box of boxes) {
      const label = labelOf(box);
      this.#block(box);
      this.#block({ ...label, x: box.x + label.x, y: box.y + label.y });
    }
    const holds = ([key, { states }]) => arrows.has(key) && states.every((it) => !this.blocked[it >> 2]);
    this.#routes = new Map([...this.#routes].filter(holds));
    this.#routes.forEach((route) => this.#claim(route));
    // The short ones have least choice, so they choose first.
    const length = ([, { from, to }]) => Math.abs(from.x - to.x) + Math.abs(from.y - to.y);
    for (const [key, arrow] of [...arrows].sort((a, b) => length(a) - length(b))) {
      if (!this.#routes.has(key)) this.#routes.set(key, this.#claim(this.#find(arrow)));
    }
    return this.#routes;
  }

  /** @param {Point & {width: number, height: number}} area */
  #block({ x, y, width, height }) {
    const first = (at) => Math.max(0, Math.floor((at - CLEARANCE) / PITCH) + 1);
    const end = (at, most) => Math.min(most, Math.ceil((at + CLEARANCE) / PITCH));
    for (let row = first(y); row < end(y + height, this.rows); row++) {
      const start = row * this.columns;
      this.blocked.fill(1, start + first(x + MOAT), start + end(x + MOAT + width, this.columns));
    }
  }

  /** @param {Route} route */
  #claim(route) {
    for (const state of route.states) this.lanes[laneOf(state)] = route.to.life.id;
    return route;
  }

  /** The first cell that is clear of `door`, in the direction `heading`. @param {Door} door */
  #cellBy({ x, y, inset = 0 }, heading) {
    const snap = (at, sign) => {
      const cells = (at + sign * (inset + CLEARANCE)) / PITCH;
      return sign ? sign * Math.ceil(sign * cells) : Math.round(cells);
    };
    const [dx, dy] = HEADINGS[heading];
    return snap(y, dy) * this.columns + snap(x + MOAT, dx);
  }

  /** @param {number} cell @returns {Point} */
  #pointOf(cell) {
    return { x: (cell % this.columns) * PITCH - MOAT, y: Math.floor(cell / this.columns) * PITCH };
  }

  /** @param {Arrow} arrow @returns {Route} */
  #find(arrow) {
    const { to } = arrow;
    const stateOf = (door, outwards) => 4 * this.#cellBy(door, outwards) + door.heading;
    const starts = new Map(exitsOf(arrow).map((door) => [stateOf(door, door.heading), door]));
    const goals = new Map(entrancesOf(to).map((door) => [stateOf(door, door.heading ^ 2), door]));
    const ends = [...goals.keys()].map((state) => this.#pointOf(state >> 2));

    /** By the estimate of their whole cost: the states to look at, with their costs and origins. */
    const waiting = [];
    let least = Infinity;
    const offer = (state, cost, origin) => {
      if (this.blocked[state >> 2] !== 0 || this.reached[state] === this.#search) return;
      const owner = this.lanes[laneOf(state)];
      if (owner && owner !== to.life.id) cost += OVERLAP;
      const { x, y } = this.#pointOf(state >> 2);
      let left = Infinity;
      for (const end of ends) left = Math.min(left, Math.abs(end.x - x) + Math.abs(end.y - y));
      const estimate = Math.round(cost + (GREED * left) / PITCH);
      (waiting[estimate] ??= []).push(state, cost, origin);
      least = Math.min(least, estimate);
    };

    this.#search += 1;
    for (const state of starts.keys()) offer(state, 0, -1);
    while (least < waiting.length) {
      const bucket = waiting[least];
      if (!bucket?.length) {
        least += 1;
        continue;
      }
      const [origin, cost, state] = [bucket.pop(), bucket.pop(), bucket.pop()];
      if (this.reached[state] === this.#search) continue;
      [this.reached[state], this.previous[state]] = [this.#search, origin];
      if (goals.has(state)) {
        const states = [];
        for (let at = state; at >= 0; at = this.previous[at]) states.push(at);
        states.reverse();
        return { d: this.#path(starts.get(states[0]), states, goals.get(state)), states, to };
      }
      const [cell, heading] = [state >> 2, state & 3];
      const [dx, dy] = HEADINGS[heading];
      const [column, next] = [(cell % this.columns) + dx, cell + dx + dy * this.columns];
      if (column > 0 && column < this.columns) offer(4 * next + heading, cost + 1, state);
      if (origin >= 0 && origin >> 2 === cell) continue;
      for (const turn of [1, 3]) offer(4 * cell + ((heading + turn) & 3), cost + BEND, state);
    }
    const [{ from }, [end]] = [arrow, entrancesOf(to)];
    return { d: `M${from.x} ${from.y}L${end.x} ${end.y}`, states: [], to };
  }

  /** A line through the bends, which are rounded. @param {Door} start @param {number[]} states @param {Door} end */
  #path(start, states, end) {
    const isBend = (state, index) => index && state >> 2 === states[index - 1] >> 2;
    const bends = states.filter(isBend).map((state) => this.#pointOf(state >> 2));
    // The doors are not on the grid, so the first and last runs are moved to meet them.
    [start, end].forEach((door, isLast) => {
      const [bend, across] = [bends.at(-isLast), door.heading % 2 ? "x" : "y"];
      if (bend) bend[across] = door[across];
    });
    const points = [start, ...bends, end];
    const near = (bend, other) => {
      const share = Math.min(0.5, 6 / Math.hypot(other.x - bend.x, other.y - bend.y));
      return `${bend.x + share * (other.x - bend.x)} ${bend.y + share * (other.y - bend.y)}`;
    };
    const corners = bends.map((bend, index) => {
      return `L${near(bend, points[index])}Q${bend.x} ${bend.y} ${near(bend, points[index + 2])}`;
    });
    return `M${start.x} ${start.y}${corners.join("")}L${end.x} ${end.y}`;
  }
}

/** @param {number} state */
const laneOf = (state) => 2 * (state >> 2) + (state & 1);

/** An arrow starts at its dot, which is `inset` inside the box. @param {Arrow} arrow @returns {Door[]} */
function exitsOf({ from, source }) {
  if (!source) return [{ ...from, heading: RIGHT, inset: -MOAT - from.x }];
  const right = { ...from, heading: RIGHT, inset: source.x + source.width - from.x };
  const down = { ...from, heading: DOWN, inset: source.y + source.height - from.y };
  const isCar = source.divider < source.width && from.x < source.x + source.divider;
  return isCar ? [down] : source.divider ? [right, down] : [right];
}

/** Each has room before it for the arrow's head. @param {Box} box @returns {Door[]} */
function entrancesOf(box) {
  const x = Math.ceil((box.x + CLEARANCE) / PITCH) * PITCH;
  return [
    { x: box.x, y: box.y + middleOf(box), heading: RIGHT, inset: PITCH },
    { x, y: box.y, heading: DOWN, inset: PITCH },
    { x, y: box.y + box.height, heading: UP, inset: PITCH },
  ];
}
