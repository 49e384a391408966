/** @import { User } from '../store/shapes.js' */
/** @import { Action } from '../types/social-followers.js' */
/** @import { Context } from './context.js' */
import { button } from '../common/dom.js';
import { confirmed } from '../common/questions.js';
import { act, who } from './actions.js';

/** @typedef {Exclude<Action, 'follow'>} ButtonAction */

/**
 * @param {Context} context
 * @param {ButtonAction} action
 * @param {User} user
 * @param {string} [actor]
 */
export function actionButton(context, action, user, actor) {
  const { t, store } = context;
  const label = action === 'unfollow' ? t('button.withdraw') : t(`action.${action}`);
  // The second click of a double one would hit the row that has moved up.
  /** @param {MouseEvent} event */
  const click = ({ detail }) => detail < 2 && !store.actions.has(user.id) && askAndAct(context, action, [user], actor);
  return button(label, click, {
    class: action === 'accept' ? 'button primary' : 'button',
    'aria-label': t('button.label', { action: label, user: `@${user.handle}` }),
  });
}

/**
 * Asks first about what cannot be undone.
 * @param {Context} context
 * @param {ButtonAction} action
 * @param {User[]} users
 * @param {string} [actor]
 * @returns {Promise<boolean>} False if the reader said no.
 */
export async function askAndAct(context, action, users, actor) {
  const { t } = context;
  if (action === 'block' || action === 'removeFollower') {
    const question = t(`ask.${action}`, { user: who(t, users) });
    if (!(await confirmed(context, question, t(`ask.${action}.text`), t(`action.${action}`)))) {
      return false;
    }
  }
  await act(context, action, users, { actor });
  return true;
}
