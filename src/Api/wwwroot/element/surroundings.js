/**
 * The element and all that it is drawn inside, through shadow trees and slots.
 * @param {Element} element
 */
export function ancestry(element) {
  const all = [];
  for (let /** @type {Element | null} */ one = element; one; one = one.assignedSlot ?? parentOf(one)) {
    all.push(one);
  }
  return all;
}

/**
 * The nearest `lang` attribute, also outside the shadow trees around the element.
 * @param {Element} element
 * @returns {string}
 */
export function langOf(element) {
  const tree = element.getRootNode();
  return element.closest('[lang]')?.getAttribute('lang') ?? (tree instanceof ShadowRoot ? langOf(tree.host) : '');
}

/** @type {Set<() => void>} */
export const langListeners = new Set();

const langObserver = new MutationObserver(() => langListeners.forEach((listener) => listener()));
langObserver.observe(document, { subtree: true, attributeFilter: ['lang'] });

/** @param {Element} element */
function parentOf(element) {
  return element.parentNode instanceof ShadowRoot ? element.parentNode.host : element.parentElement;
}
