/** @import { Translate } from '../text/texts.js' */
/** @import { Child } from './dom.js' */
/** @import { IconName } from './icons.js' */
import { ApiError } from '../store/errors.js';
import { button, h } from './dom.js';
import { icon } from './icons.js';
import { PartError } from './parts.js';

/** The failures that have words of their own, by the API's code or ours. */
const causes = /** @type {const} */ ({
  offline: { picture: 'warning', passes: true },
  unreachable: { picture: 'warning', passes: true },
  unavailable: { picture: 'warning', passes: true },
  unreadable: { picture: 'warning', passes: true },
  not_loaded: { picture: 'warning', passes: true },
  rate_limited: { picture: 'warning', passes: true },
  list_hidden: { picture: 'private', passes: false },
  user_not_found: { picture: 'search', passes: false },
  suspended: { picture: 'warning', passes: false },
  unauthenticated: { picture: 'private', passes: false },
  expired: { picture: 'private', passes: true },
});

/**
 * @param {Translate} t
 * @param {unknown} error
 * @param {() => unknown} retry Offered only where it can help.
 */
export function failure(t, error, retry) {
  const { picture, title, text, passes } = explain(t, error);
  return notice(picture, title, text, passes && button(t('retry'), retry));
}

/**
 * @param {Translate} t
 * @param {unknown} error
 */
export function failureLine(t, error) {
  const { title, text } = explain(t, error);
  return t('error.line', { title, text });
}

/**
 * @param {IconName} picture
 * @param {string} title
 * @param {string} text
 * @param {Child} [action]
 */
export function notice(picture, title, text, action) {
  return h('div', { key: 'notice', class: 'notice' }, icon(picture), h('strong', {}, title), h('p', {}, text), action);
}

/** @param {Translate} t */
export function loading(t) {
  return h('div', { key: 'loading', class: 'loading' }, h('span', { class: 'unseen' }, t('loading')));
}

/**
 * @param {Translate} t
 * @param {unknown} error
 * @returns {{picture: IconName, title: string, text: string, passes: boolean}}
 */
function explain(t, error) {
  if (error instanceof ApiError && !Object.hasOwn(causes, error.code)) {
    return { picture: 'warning', title: t('error.refused'), text: error.message, passes: false };
  }
  const otherwise = error instanceof PartError ? 'not_loaded' : 'unreadable';
  const code = /** @type {keyof typeof causes} */ (error instanceof ApiError ? error.code : otherwise);
  const count = (error instanceof ApiError && error.retryAfter) || 1;
  return { ...causes[code], title: t(`error.${code}`), text: t(`error.${code}.text`, { count }) };
}
