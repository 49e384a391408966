/** @import { Context } from '../element/context.js' */
import { button } from '../common/dom.js';

/**
 * @param {Context} context
 * @param {string} id
 */
export function editButton(context, id) {
  const edit = async () => {
    const { editProfile } = await import('./edit-dialog.js');
    editProfile(context, id);
  };
  return button(context.t('edit'), () => edit().catch(context.sayFailure), { key: 'edit', 'aria-haspopup': 'dialog' });
}
