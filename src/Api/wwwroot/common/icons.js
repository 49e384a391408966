import { h } from './dom.js';

// Strokes on a 24 by 24 grid.
const paths = {
  verified:
    'M12 2.5l2.6 2.3 3.5-.2.6 3.4 2.6 2.4-1.6 3.1.5 3.4-3.4 1-1.8 3' +
    'L12 19.5l-3 1.4-1.8-3-3.4-1 .5-3.4-1.6-3.1L5.3 8l.6-3.4 3.5.2zM8.5 12l2.5 2.5 4.5-5',
  private: 'M6 11h12v9H6zM8.5 11V7.5a3.5 3.5 0 0 1 7 0V11',
  muted: 'M4 9.5h3.5L12 6v12l-4.5-3.5H4zM16 9.5l5 5M21 9.5l-5 5',
  search: 'M4 10.5a6.5 6.5 0 1 0 13 0 6.5 6.5 0 1 0-13 0M15.5 15.5L20 20',
  close: 'M6 6l12 12M18 6L6 18',
  place: 'M12 21c4.5-4.5 7-8 7-11A7 7 0 0 0 5 10c0 3 2.5 6.5 7 11zM10 10a2 2 0 1 0 4 0 2 2 0 1 0-4 0',
  link: 'M10 14l4-4M8.5 11.5L6 14a2.83 2.83 0 0 0 4 4l2.5-2.5M15.5 12.5L18 10a2.83 2.83 0 0 0-4-4l-2.5 2.5',
  people:
    'M5.5 8a3.5 3.5 0 1 0 7 0 3.5 3.5 0 1 0-7 0M2.5 20a6.5 6 0 0 1 13 0' +
    'M16 4.7a3.5 3.5 0 0 1 0 6.6M18 14.6c2.2 1 3.5 3 3.5 5.4',
  more: 'M5 12a.6.6 0 1 0 0 .1M12.6 12a.6.6 0 1 0 0 .1M20.2 12a.6.6 0 1 0 0 .1',
  warning: 'M12 4l9 16H3zM12 10v4.5M12 17.3v.2',
};

/** @typedef {keyof typeof paths} IconName */

/**
 * @param {IconName} name
 * @param {string} [label] For screen readers. Without one, the icon is decoration.
 */
export function icon(name, label) {
  const meaning = label ? { role: 'img', 'aria-label': label } : { 'aria-hidden': 'true' };
  return h(
    'svg',
    { class: `icon icon-${name}`, viewBox: '0 0 24 24', ...meaning },
    label && h('title', {}, label),
    h('path', { d: paths[name] }),
  );
}
