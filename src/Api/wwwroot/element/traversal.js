// How long an app's router may take to show the earlier page.
const graceMilliseconds = 5000;

const [load] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType('navigation'));
let returnedAt = load?.type === 'reload' || load?.type === 'back_forward' ? performance.now() : -Infinity;

// The Navigation API tells before any router hears of it. Nothing here changes the history.
const navigation = /** @type {{navigation?: EventTarget}} */ (window).navigation;
navigation?.addEventListener('navigate', (event) => {
  const { navigationType } = /** @type {{navigationType?: string}} */ (event);
  if (navigationType !== 'replace') {
    returnedAt = navigationType === 'traverse' ? performance.now() : -Infinity;
  }
});
if (!navigation) {
  addEventListener('popstate', () => (returnedAt = performance.now()), { capture: true });
}

/** Whether the reader has just used Back, Forward or reload, and so expects a list where they left it. */
export function cameBack() {
  return performance.now() - returnedAt < graceMilliseconds;
}
