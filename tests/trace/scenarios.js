// What page.rs does to a page. It runs inside the page, and uses only what a user can see or press.

const one = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];
const textOf = (selector) => one(selector).textContent;
const boxFor = (id) => one(`.box[data-object="${id}"]`);
const click = (element) => element.dispatchEvent(new MouseEvent("click", { bubbles: true }));

function press(key, times = 1) {
  while (times--) document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
}

function slideTo(moment) {
  one("#slider").value = moment;
  one("#slider").dispatchEvent(new Event("input"));
}

function expect(actual, expected) {
  const [a, b] = [actual, expected].map((value) => JSON.stringify(value));
  if (a !== b) throw new Error(`expected ${b}, got ${a}`);
}

/** @param {() => unknown} scenario */
async function report(scenario) {
  const errors = [];
  addEventListener("error", (event) => errors.push(event.message));
  try {
    await scenario();
  } catch (error) {
    errors.push(error.stack);
  }
  document.documentElement.dataset.verdict = errors.join("\n") || "passed";
}

async function controls() {
  press("ArrowRight", 7);
  click(one("#back"));
  expect(textOf("#counter"), "step 6 of 21");
  expect(textOf("#says"), "Push (* 3 _), and call (fact 2).");
  expect(textOf("#source mark"), "(= n 0)");
  expect(textOf("#environment").trim(), "n = 2");
  expect(
    all("#kontinuation .work").map((it) => it.textContent),
    ["(* 3 _)", "(display _)"],
  );
  press("End");
  expect(textOf("#output"), "6");
  slideTo(2);
  expect([textOf("#rule"), textOf("#output")], ["call", ""]);
  click(one("#collection"));
  expect(textOf("#rule"), "gc-start");

  press("Home");
  one("#speed").value = "30";
  press(" ");
  while (textOf("#play") === "Pause") await new Promise((resolve) => setTimeout(resolve, 50));
  expect(textOf("#ending"), "The program has ended after 21 steps.");

  const background = () => getComputedStyle(document.body).backgroundColor;
  const before = background();
  click(one("#theme"));
  expect(background() === before, false);
  expect(document.documentElement.scrollHeight <= innerHeight, true);
}

/** Between its ends, no arrow may touch a label, or any box but the one that it starts in. */
function expectClearArrows() {
  const origin = one("#heap").getScreenCTM().inverse();
  const areas = all(".box .body, .box .label, .root rect").map((element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    const [a, b] = [new DOMPoint(left, top), new DOMPoint(right, bottom)].map((it) => it.matrixTransform(origin));
    return { element, holds: ({ x, y }) => a.x + 1 < x && x < b.x - 1 && a.y + 1 < y && y < b.y - 1 };
  });
  for (const path of all(".arrow path")) {
    const start = path.getPointAtLength(0);
    const others = areas.filter((area) => !area.holds(start));
    for (let along = 0; along < path.getTotalLength() - 3; along += 5) {
      const point = path.getPointAtLength(along);
      const hit = others.find((area) => area.holds(point))?.element;
      expect(hit && `${path.getAttribute("d")} crosses ${hit.parentNode.textContent}`, undefined);
    }
  }
}

function arrows() {
  let most = 0;
  for (; !one("#forward").disabled; press("ArrowRight", 7)) {
    expectClearArrows();
    most = Math.max(most, all(".arrow").length);
  }
  expect(most > 30, true);
}

function collection() {
  press("b");
  expect(textOf(".box.barrier .label").endsWith("barrier"), true);

  const states = [];
  const reasons = new Set();
  press("Home");
  for (; !one("#forward").disabled; press("ArrowRight")) {
    const box = boxFor(5);
    const state = ["freed", "black", "grey", "white"].find((it) => box?.classList.contains(it));
    if (state && state !== states.at(-1)) states.push(state);
    if (box && !one(".box.chosen")) click(box);
    reasons.add(textOf("#why").split(".")[0]);
  }
  expect(states.slice(0, 3), ["white", "grey", "black"]);
  expect(states.slice(-2), ["white", "freed"]);
  expect(reasons.has("#5 is alive: the root ring points to #4, whose cdr is #5"), true);
  expect(reasons.has("#5 is garbage: no path leads to it from any root"), true);
  expect(
    all(".box:not(.freed)")
      .map((it) => it.dataset.object)
      .sort(),
    ["1", "2", "3", "7"],
  );
}

function hostile() {
  for (; !one("#forward").disabled; press("ArrowRight")) expect(all("img, #output i").length, 0);
  expect(document.title, "hostile.scm · cekko trace");
  expect(textOf("#output"), "</script><b>é🙂</b>");
  expect(textOf("#source div").startsWith("; </script><script>"), true);
  expect(textOf("#source mark"), `(error "</script><i>fails</i>" '|&amp;|)`);
  expect(textOf("#says").includes("</script><i>fails</i> |&amp;|"), true);
}

function large() {
  const places = new Map();
  const last = Number(one("#slider").max);
  let most = 0;
  for (const moment of [1200, 1201, 3000, 3100, 7000, last, 1200]) {
    slideTo(moment);
    most = Math.max(most, all(".box").length);
    for (const box of all(".box")) {
      const [id, place] = [box.dataset.object, box.getAttribute("transform")];
      expect(place, places.get(id) ?? place);
      places.set(id, place);
    }
    const areas = all(".box .body").map((body) => body.getBoundingClientRect());
    const meet = (a, b) =>
      a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    expect(
      areas.some((a, index) => areas.slice(0, index).some((b) => meet(a, b))),
      false,
    );
  }
  expectClearArrows();
  expect([last > 10000, most > 250], [true, true]);

  // A step costs what it changes: the boxes that it leaves alone are not made again.
  const before = new Set(all(".box"));
  press("ArrowRight");
  expect(all(".box").filter((box) => !before.has(box)).length <= 2, true);
  press("End");
  expect(textOf("#ending").includes("cut after step 10000"), true);
}
