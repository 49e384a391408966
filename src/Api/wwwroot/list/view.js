/** @import { ButtonAction } from '../element/action-button.js' */
/** @import { Key } from '../text/texts.js' */
/** @import { View } from '../types/social-followers.js' */

/**
 * Which list is shown. These are the element's attributes, the page's URL parameters and, but for the first two, the
 * API's.
 */
export const viewKeys = /** @type {const} */ ([
  'user',
  'list',
  'q',
  'sort',
  'mutual',
  'known',
  'verified',
  'since',
  'until',
]);

/**
 * @typedef {object} ListKind
 * @property {'followers' | 'following' | 'suggestions' | 'requests' | 'sent' | 'blocks' | 'mutes'} name
 * @property {string} path
 * @property {Key} total The text that counts its rows.
 * @property {ButtonAction[]} actions What the owner can do to a row. Each takes the row off this list.
 * @property {boolean} [isPublic]
 */

/** @type {ListKind[]} The first is the default. */
export const lists = [
  { name: 'followers', path: 'followers', total: 'count.followers', actions: ['removeFollower'], isPublic: true },
  { name: 'following', path: 'following', total: 'accounts', actions: ['unfollow'], isPublic: true },
  { name: 'suggestions', path: 'suggestions', total: 'accounts', actions: [] },
  { name: 'requests', path: 'requests', total: 'requests', actions: ['accept', 'reject'] },
  { name: 'sent', path: 'requests/sent', total: 'requests', actions: ['unfollow'] },
  { name: 'blocks', path: 'blocks', total: 'accounts', actions: ['unblock'] },
  { name: 'mutes', path: 'mutes', total: 'accounts', actions: ['unmute'] },
];

export const noFilters = { q: '', mutual: '', known: '', verified: '', since: '', until: '' };

/** @param {(key: keyof View) => string | null | undefined} read */
export function readView(read) {
  return /** @type {View} */ (Object.fromEntries(viewKeys.map((key) => [key, read(key)?.trim() ?? ''])));
}

/** @param {View} view */
export function kindOf(view) {
  return lists.find(({ name }) => name === view.list.toLowerCase()) ?? lists[0];
}

/** @param {View} view They have no filters and no order, and a panel of their own. */
export function isSuggestions(view) {
  return kindOf(view).name === 'suggestions';
}

/**
 * @param {View} one
 * @param {View} other
 */
export function isSameView(one, other) {
  return viewKeys.every((key) => one[key] === other[key]);
}

/** @param {View} view */
export function isFiltered(view) {
  return viewKeys.some((key) => key in noFilters && view[key]);
}

/**
 * The API's parameters. Rows show the reader's local dates, so a date filter starts at the reader's midnight.
 * @param {View} view
 */
export function queryOf({ q, sort, mutual, known, verified, since, until }) {
  return { q, sort, mutual, known, verified, since: localMidnight(since), until: localMidnight(until) };
}

/** @param {string} date Anything but a plain date is passed on, for the API to read or refuse. */
function localMidnight(date) {
  const time = new Date(`${date}T00:00`);
  return Number.isNaN(time.valueOf()) ? date : time.toISOString();
}
