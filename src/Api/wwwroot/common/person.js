/** @import { User } from '../store/shapes.js' */
/** @import { Translate } from '../text/texts.js' */
/** @import { Child } from './dom.js' */
import { h } from './dom.js';
import { icon } from './icons.js';

const graphemes = new Intl.Segmenter();

/**
 * Initials on a colour of the user's own, under the picture if there is one that loads.
 * @param {User} user
 */
export function avatar(user) {
  const attributes = { class: 'avatar', part: 'avatar', 'aria-hidden': 'true', style: { '--hue': hue(user) } };
  return h('span', attributes, initials(user), user.avatarUrl && picture(user.avatarUrl));
}

/** @param {string} src On another host, which is not told what page shows it. A picture that fails hides itself. */
export function picture(src) {
  /** @param {Event & {target: HTMLElement}} event */
  const error = ({ target }) => target.toggleAttribute('hidden', true);
  return h('img', { key: src, alt: '', loading: 'lazy', referrerpolicy: 'no-referrer', src, error });
}

/**
 * The name with its badges. `bdi` keeps a right-to-left name from reordering what stands beside it.
 * @param {Translate} t
 * @param {User} user
 */
export function name(t, user) {
  return h(
    'span',
    { class: 'name', part: 'name' },
    h('bdi', {}, user.displayName),
    user.verified && icon('verified', t('user.verified')),
    user.private && icon('private', t('user.private')),
    user.viewer?.muting && icon('muted', t('user.muted')),
  );
}

/**
 * @param {Translate} t
 * @param {User} user
 */
export function handle(t, user) {
  return h(
    'span',
    { class: 'handle', part: 'handle' },
    h('bdi', { dir: 'ltr' }, `@${user.handle}`),
    user.viewer?.followedBy && h('span', { class: 'tag' }, t('user.followsYou')),
    user.suspended && h('span', { class: 'tag warning' }, t('user.suspended')),
  );
}

/**
 * @param {Translate} t
 * @param {User} user
 * @param {Child} [detail]
 */
export function person(t, user, detail) {
  return [avatar(user), h('span', { class: 'lines' }, name(t, user), handle(t, user), detail)];
}

/** @param {User} user */
export function hue(user) {
  return String([...user.id].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0) * 137) % 360, 0));
}

/** @param {User} user */
function initials(user) {
  const words = user.displayName.split(/[\s_.-]+/).filter((word) => /^[\p{L}\p{N}]/u.test(word));
  const chosen = words.length > 1 ? [words[0], words[words.length - 1]] : [words[0] ?? user.handle];
  // The non-joiner keeps two Arabic initials from reading as a word.
  return chosen
    .map((word) => graphemes.segment(word).containing(0)?.segment)
    .join('\u200c')
    .toUpperCase();
}
