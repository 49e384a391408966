/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: never) => unknown)>} Attributes */

/**
 * Makes an element. Strings become text nodes, so nothing that a user wrote is ever parsed as markup.
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes} attributes A function listens to the event of that name; false and null are left out.
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  return fill(assign(document.createElement(tag), attributes), ...children);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes, ...children) {
  return fill(assign(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes), ...children);
}

/**
 * @param {Child} label
 * @param {() => unknown} click
 * @param {Attributes} attributes
 */
export function button(label, click, attributes = {}) {
  return h('button', { type: 'button', class: 'button', click, ...attributes }, label);
}

/**
 * Replaces an element's children. If one of them had the focus, it passes to the new one with the same `data-key`,
 * or else to the first that has one.
 * @template {Element} T
 * @param {T} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  const key = focusWithin(parent)?.getAttribute('data-key');
  parent.replaceChildren(...children.filter((child) => child instanceof Node || typeof child === 'string'));
  if (key) {
    (control(parent, key) ?? control(parent))?.focus({ preventScroll: true });
  }
  return parent;
}

/**
 * Notes where the focus is. The returned function puts it on that control's successor, if it has been drawn anew since.
 * @param {Node} within
 */
export function markFocus(within) {
  const focused = /** @type {Partial<DocumentOrShadowRoot>} */ (within.getRootNode()).activeElement;
  const key = focused?.getAttribute('data-key');
  /** @type {Element[]} */
  const path = [];
  for (let element = focused; element; element = element.parentElement) {
    path.push(element);
  }
  return () => {
    const kept = path.find((element) => element.isConnected);
    if (key && kept && kept !== focused) {
      control(kept, key)?.focus({ preventScroll: true });
    }
  };
}

/** @param {Element} parent */
export function focusWithin(parent) {
  const focused = /** @type {Partial<DocumentOrShadowRoot>} */ (parent.getRootNode()).activeElement;
  return focused && parent.contains(focused) ? focused : null;
}

/**
 * Calls back once the typing has paused.
 * @param {HTMLInputElement} input
 * @param {(text: string) => void} typed
 */
export function whenTyped(input, typed) {
  let timer = 0;
  input.addEventListener('input', () => {
    clearTimeout(timer);
    timer = setTimeout(() => typed(input.value.trim()), 200);
  });
}

/**
 * @param {Element} parent
 * @param {string} [key]
 * @returns {HTMLElement | null}
 */
function control(parent, key) {
  return parent.querySelector(`[data-key${key ? `="${key}"` : ''}]:enabled`);
}

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 */
function assign(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      element.addEventListener(name, /** @type {EventListener} */ (value));
    } else if (value !== false && value !== null && value !== undefined) {
      element.setAttribute(name, value === true ? '' : String(value));
    }
  }
  return element;
}
