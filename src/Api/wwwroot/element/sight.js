import { mostInLookup } from '../store/lookups.js';
import { cameBack } from './traversal.js';

/** @type {Map<Element, {wake: () => void, isSmall: boolean}>} */
const waiting = new Map();

const observer = new IntersectionObserver(
  (entries) => {
    const seen = entries.filter((entry) => entry.isIntersecting).map((entry) => entry.target);
    const hasRequest = seen.some((element) => waiting.get(element)?.isSmall);
    seen.forEach(wake);
    if (hasRequest) {
      // One request is leaving anyway, so it takes along the buttons and counts that scrolling would reach.
      const others = [...waiting].filter(([element, { isSmall }]) => isSmall && hasBox(element));
      others.slice(0, Math.max(0, mostInLookup - seen.length)).forEach(([element]) => wake(element));
    }
  },
  { rootMargin: '200px' },
);

/**
 * Calls back once, when the element comes into view.
 * @param {Element} element
 * @param {boolean} isSmall It needs no more than one user looked up.
 * @param {() => void} seen
 */
export function whenSeen(element, isSmall, seen) {
  // A list that the reader returns to must have its height before it can be scrolled into view.
  const isAwaited = !isSmall && cameBack() && hasBox(element);
  if (isAwaited || getComputedStyle(element).display === 'contents') {
    seen();
    return;
  }
  waiting.set(element, { wake: seen, isSmall });
  observer.observe(element);
}

/** @param {Element} element */
export function stopWaiting(element) {
  waiting.delete(element);
  observer.unobserve(element);
}

/** @param {Element} element */
function wake(element) {
  const waiter = waiting.get(element);
  stopWaiting(element);
  waiter?.wake();
}

/** @param {Element} element */
function hasBox(element) {
  return element.checkVisibility?.() ?? element.getClientRects().length > 0;
}
