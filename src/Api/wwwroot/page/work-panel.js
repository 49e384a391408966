/** @import { Format } from '../text/format.js' */
/** @import { Translate } from '../text/texts.js' */
/** @import { Work } from '../types/social-followers.js' */
import { h, render } from '../common/dom.js';

/** @typedef {{request: string} & Record<typeof measures[number], number>} Cost */

const measures = /** @type {const} */ (['requests', 'kilobytes', 'statements', 'hits']);
const linesKept = 8;

/**
 * Adds up what the server does for this page, from each answer's Server-Timing header.
 * @param {HTMLElement} place
 * @param {Translate} t
 * @param {Format} format
 */
export function showWork(place, t, format) {
  const totals = { requests: 0, kilobytes: 0, statements: 0, hits: 0 };
  const open = matchMedia('(min-width: 62rem)').matches;
  /** @type {Cost[]} */
  let latest = [];

  const draw = () => {
    const figures = measures.map((name) =>
      h('div', {}, h('dt', {}, t(`work.${name}`)), h('dd', {}, format.number(Math.round(totals[name])))),
    );
    const lines = latest.map((cost) =>
      h('div', {}, h('code', { title: cost.request }, cost.request), h('small', {}, t('work.line', cost))),
    );
    const content = [h('dl', {}, figures), h('p', {}, t('work.text')), h('div', { class: 'log' }, lines)];
    render(place, h('details', { class: 'card', open }, h('summary', {}, t('work')), content));
  };
  document.addEventListener('social-request', ({ detail }) => {
    const cost = costOf(detail);
    measures.forEach((name) => (totals[name] += cost[name]));
    latest = [cost, ...latest].slice(0, linesKept);
    draw();
  });
  place.ariaLabel = t('work');
  place.hidden = false;
  draw();
}

/**
 * @param {Work} work
 * @returns {Cost}
 */
function costOf({ method, path, bytes, timing }) {
  /** @param {string} metric */
  const read = (metric) => Number(new RegExp(`${metric};desc="(\\d+)"`).exec(timing ?? '')?.[1] ?? 0);
  return {
    request: `${method} ${path.replace(/cursor=[^&]*/, 'cursor=…').replaceAll('%2C', ',')}`,
    requests: 1,
    kilobytes: Math.ceil(bytes / 100) / 10,
    statements: read('sql'),
    hits: read('cache'),
  };
}
