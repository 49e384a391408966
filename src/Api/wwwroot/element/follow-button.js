/** @import { Flags, User } from '../store/shapes.js' */
/** @import { Context } from './context.js' */
import { button } from '../common/dom.js';
import { act } from './actions.js';

/**
 * None for the reader themself, or for someone whom they cannot follow.
 * @param {Context} context
 * @param {User} user
 */
export function followButton(context, user) {
  const { t, store } = context;
  const flags = user.viewer;
  if (user.id === store.caller.id || flags?.blocking || user.suspended) {
    return null;
  }
  const state = stateOf({ ...flags, ...store.pressed.get(user.id) });
  const undoes = state === 'following' || state === 'requested';
  const label = t(`button.${state}`);

  /** @param {MouseEvent} event */
  const click = ({ detail }) => {
    if (!flags) {
      context.askToSignIn();
    } else if (detail < 2) {
      // The second click of a double one must not flip it back.
      act(context, undoes ? 'unfollow' : 'follow', [user], { isToggle: true });
    }
  };
  return button(label, click, {
    class: undoes ? 'button follow' : 'button follow primary',
    part: `button follow-button ${undoes ? state : 'follow'}`,
    'aria-label': t('button.label', { action: label, user: `@${user.handle}` }),
    title: undoes && t(state === 'following' ? 'action.unfollow' : 'button.withdraw'),
  });
}

/** @param {Partial<Flags>} flags */
function stateOf(flags) {
  if (flags.following) {
    return 'following';
  }
  if (flags.requested) {
    return 'requested';
  }
  return flags.followedBy ? 'followBack' : 'follow';
}
