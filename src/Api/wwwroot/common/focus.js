const controls = ':is(a[href], button, input, select, textarea):not(:disabled)';

/**
 * Notes where the focus is. If that control is gone or disabled when the returned function is called, the one that is
 * now nearest to its place takes the focus.
 * @param {Node} within
 */
export function markFocus(within) {
  const focused = focusWithin(within);
  if (!focused) {
    return () => {};
  }
  const place = focused.getBoundingClientRect();
  /** @type {HTMLElement[]} */
  const ancestors = [];
  for (let element = focused.parentElement; element; element = element.parentElement) {
    ancestors.push(element);
  }
  return () => {
    if (focused.isConnected && !focused.matches(':disabled')) {
      return;
    }
    const kept = ancestors.find((one) => one.isConnected && (one.querySelector(controls) || one.matches('[tabindex]')));
    if (kept) {
      (nearest(kept, place, focused.textContent) ?? kept).focus({ preventScroll: true });
    }
  };
}

/** @param {Node} parent */
export function focusWithin(parent) {
  const focused = /** @type {Partial<DocumentOrShadowRoot>} */ (parent.getRootNode()).activeElement;
  return focused && parent.contains(focused) ? focused : null;
}

/**
 * @param {HTMLElement} parent
 * @param {DOMRect} place
 * @param {string | null} text A control that says the same comes first, such as the next row's "Accept".
 */
function nearest(parent, place, text) {
  const all = /** @type {HTMLElement[]} */ ([...parent.querySelectorAll(controls)]);
  const alike = all.filter((control) => text && control.textContent === text);
  const candidates = alike.length > 0 ? alike : all;
  const gaps = candidates.map((control) => ({ control, gap: gapBetween(control.getBoundingClientRect(), place) }));
  return gaps.sort((one, other) => one.gap - other.gap).at(0)?.control;
}

/**
 * @param {DOMRect} one
 * @param {DOMRect} other
 */
function gapBetween(one, other) {
  const across = Math.max(0, one.left - other.right, other.left - one.right);
  const down = Math.max(0, one.top - other.bottom, other.top - one.bottom);
  return Math.hypot(across, down);
}
