/** @import { Context } from '../element/context.js' */
/** @import { Profiles } from '../list/profiles.js' */
/** @import { Row } from '../store/shapes.js' */
import { button, h } from '../common/dom.js';
import { icon } from '../common/icons.js';
import { person } from '../common/person.js';
import { followButton } from '../element/follow-button.js';

const reasons = /** @type {const} */ (['followsYou', 'followedByFollowing', 'similar', 'popular']);

/**
 * @param {Context} context
 * @param {Row} row
 * @param {{profiles: Profiles, isOwn: boolean, dismiss: () => void}} list In a list that is not the reader's own, a
 *   follow button would seem to act for its owner.
 */
export function suggestionRow(context, row, { profiles, isOwn, dismiss }) {
  const { t } = context;
  // A later server may have other reasons.
  const reason = reasons.find((known) => known === row.reason);
  const why = reason && h('span', { class: 'reason', part: 'reason', dir: 'auto' }, t(`suggested.${reason}`));
  // The tag beside the handle would say it a second time.
  const user = reason === 'followsYou' ? { ...row, viewer: undefined } : row;
  return [
    profiles.control(row, person(t, user, why)),
    h('div', { class: 'buttons' }, isOwn && followButton(context, row), dismissButton(context, row, dismiss)),
  ];
}

/**
 * The next row's button takes its place and its focus, so a double click or a key that is held counts once.
 * @param {Context} context
 * @param {Row} row
 * @param {() => void} dismiss
 */
function dismissButton({ t }, { displayName, handle }, dismiss) {
  /** @param {KeyboardEvent} event */
  const keydown = (event) => event.repeat && event.key === 'Enter' && event.preventDefault();
  return button(icon('close'), ({ detail }) => detail < 2 && dismiss(), {
    class: 'button round dismiss',
    part: 'button dismiss-button',
    'aria-label': t('dismiss.label', { name: displayName, user: `@${handle}` }),
    title: t('dismiss'),
    keydown,
  });
}
