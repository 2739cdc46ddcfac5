// Making elements. What the program says only ever becomes a text node, never markup.

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** The same for a slider, a menu or a button. @param {string} id */
const control = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * The nearest element that matches `selector`, from an event's target outwards.
 * @param {Event} event
 * @param {string} selector
 * @returns {HTMLElement|null}
 */
const closest = ({ target }, selector) =>
  target instanceof Element ? target.closest(selector) : null;

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node|string)} children
 */
function html(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string|number>} attributes
 * @param {...(Node|string)} children
 */
function svg(tag, attributes, ...children) {
  const element = document.createElementNS(byId("heap").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

/**
 * Makes `parent` hold one child for each of `wanted`. A child that is there under the same key is
 * left alone, which is what keeps a step quick among hundreds of objects.
 * @param {Element} parent
 * @param {Map<string, () => Element>} wanted
 */
function reconcile(parent, wanted) {
  const missing = new Map(wanted);
  for (const child of [...parent.children]) {
    if (!missing.delete(child.getAttribute("data-key"))) child.remove();
  }
  for (const [key, make] of missing) parent.appendChild(make()).setAttribute("data-key", key);
}

/**
 * Scrolls `view` until `element` is in it, unless it is already.
 * @param {Element} view
 * @param {Element} element
 */
function reveal(view, element) {
  const [outer, inner] = [view.getBoundingClientRect(), element.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.top + view.clientHeight) {
    view.scrollTop += inner.top - outer.top - view.clientHeight / 3;
  }
  if (inner.left < outer.left || inner.right > outer.left + view.clientWidth + 1) {
    view.scrollLeft += inner.left - outer.left - view.clientWidth / 2;
  }
}

/** @param {number} count @param {string} noun */
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** A trace gives positions in UTF-8 bytes. @param {string} text */
const toBytes = (text) => new TextEncoder().encode(text);

/** @param {Uint8Array} bytes @param {number} from @param {number} [to] */
const fromBytes = (bytes, from, to) => new TextDecoder().decode(bytes.subarray(from, to));
