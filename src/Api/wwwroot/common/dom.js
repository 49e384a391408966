import { markFocus } from './focus.js';

/**
 * @typedef {{tag: string, attributes: Attributes, children: Child[]}} Description
 * @typedef {Description | string | false | null | undefined | Children} Child
 * @typedef {Child[]} Children
 * @typedef {(event: never) => unknown} Listener
 * @typedef {Record<string, string | number | boolean | null | undefined | Listener | Record<string, string>>}
 *   Attributes
 */

const svgNamespace = 'http://www.w3.org/2000/svg';

/** @type {WeakMap<EventTarget, Attributes>} */
const drawnAttributes = new WeakMap();
/** @type {WeakMap<Node, Map<string, ChildNode>>} */
const drawnChildren = new WeakMap();

/**
 * Describes an element. Strings become text nodes, so nothing that a user wrote is ever parsed as markup.
 * @param {keyof HTMLElementTagNameMap | keyof SVGElementTagNameMap} tag
 * @param {Attributes} attributes A function listens to the event of that name, and false and null are left out. `key`
 *   tells siblings apart, `style` holds CSS properties, and `shows` is a field's current value.
 * @param {Child[]} children
 * @returns {Description}
 */
export function h(tag, attributes = {}, ...children) {
  return { tag, attributes, children };
}

/**
 * @param {Child} label
 * @param {(event: MouseEvent) => unknown} click
 * @param {Attributes} attributes
 */
export function button(label, click, attributes = {}) {
  return h('button', { type: 'button', class: 'button', part: 'button', click, ...attributes }, label);
}

/**
 * Makes the DOM match a description, changing only what differs. So a control keeps the focus and what was typed into
 * it, and if it goes, the nearest one takes the focus. Nodes that were added in another way are left alone.
 * @param {Element | ShadowRoot} parent
 * @param {Child[]} children
 */
export function render(parent, ...children) {
  const keepFocus = markFocus(parent);
  patchChildren(parent, children);
  keepFocus();
}

/**
 * @param {Element | ShadowRoot} parent
 * @param {Child[]} children
 */
function patchChildren(parent, children) {
  const wanted = byKey(children);
  const nodes = drawnChildren.get(parent) ?? new Map();
  drawnChildren.set(parent, nodes);

  // First, so that no node that stays has to move, which would cost it the focus.
  for (const [key, node] of nodes) {
    if (!wanted.has(key)) {
      nodes.delete(key);
      node.remove();
    }
  }
  let place = parent.firstChild;
  for (const [key, child] of wanted) {
    const node = nodes.get(key) ?? create(parent, child);
    nodes.set(key, node);
    patch(node, child);
    if (node === place) {
      place = node.nextSibling;
    } else {
      parent.insertBefore(node, place);
    }
  }
}

/**
 * A child without a key is known by its place, in which those that are left out count too.
 * @param {Child[]} children
 * @param {Map<string, Description | string>} found
 */
function byKey(children, found = new Map(), path = '') {
  children.forEach((child, index) => {
    if (Array.isArray(child)) {
      byKey(child, found, `${path}${index}.`);
    } else if (child && typeof child === 'string') {
      found.set(`${path}${index}`, child);
    } else if (child && typeof child === 'object') {
      found.set(`${path}${child.tag}:${child.attributes.key ?? index}`, child);
    }
  });
  return found;
}

/**
 * @param {Node} parent
 * @param {Description | string} child
 */
function create(parent, child) {
  if (typeof child === 'string') {
    return new Text();
  }
  const isSvg = child.tag === 'svg' || parent instanceof SVGElement;
  return isSvg ? document.createElementNS(svgNamespace, child.tag) : document.createElement(child.tag);
}

/**
 * @param {ChildNode} node
 * @param {Description | string} child
 */
function patch(node, child) {
  if (typeof child === 'string') {
    // A screen reader speaks a live region's text each time that it is set.
    if (node.nodeValue !== child) {
      node.nodeValue = child;
    }
    return;
  }
  const element = /** @type {HTMLElement} */ (node);
  const before = drawnAttributes.get(element) ?? {};
  const { attributes } = child;
  drawnAttributes.set(element, attributes);
  for (const name of Object.keys({ ...before, ...attributes })) {
    if (attributes[name] !== before[name] && name !== 'key' && name !== 'shows') {
      assign(element, name, attributes[name]);
    }
  }
  patchChildren(element, child.children);
  if (typeof attributes.shows === 'string') {
    show(/** @type {HTMLInputElement} */ (element), attributes.shows, attributes.shows !== before.shows);
  }
}

/**
 * @param {HTMLElement} element
 * @param {string} name
 * @param {Attributes[string]} value
 */
function assign(element, name, value) {
  if (typeof value === 'function') {
    element.addEventListener(name, callListener);
  } else if (value === false || value === null || value === undefined) {
    element.removeAttribute(name);
  } else if (typeof value === 'object') {
    // A content security policy would refuse the attribute.
    Object.entries(value).forEach(([property, text]) => element.style.setProperty(property, text));
  } else {
    element.setAttribute(name, value === true ? '' : String(value));
  }
}

/**
 * What the reader is typing gives way only to a value that is new.
 * @param {HTMLInputElement | HTMLSelectElement} field
 * @param {string} value
 * @param {boolean} isNew
 */
function show(field, value, isNew) {
  if (field.value.trim() !== value && (isNew || !field.matches('input:focus'))) {
    field.value = value;
  }
}

/**
 * @this {EventTarget}
 * @param {Event} event
 */
function callListener(event) {
  const listener = drawnAttributes.get(this)?.[event.type];
  if (typeof listener === 'function') {
    listener(/** @type {never} */ (event));
  }
}
