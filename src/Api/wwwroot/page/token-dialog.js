/** @import { Translate } from '../text/texts.js' */
import { h } from '../common/dom.js';
import { failureLine } from '../common/messages.js';
import { Modal } from '../common/modal.js';
import { valueOf } from '../common/typing.js';
import { ApiError } from '../store/errors.js';

/**
 * @param {Translate} t
 * @param {(token: string) => Promise<void>} use Rejects if the server refuses the token.
 * @returns {Promise<unknown>} Resolves when the dialog has closed.
 */
export function askForToken(t, use) {
  let pasted = '';
  let problem = '';

  /** @param {SubmitEvent} event */
  const submit = async (event) => {
    event.preventDefault();
    const token = pasted.replace(/^\s*Bearer\s/i, '').replaceAll(/\s/g, '');
    try {
      if (/^[\w-]+\.[\w-]+\.[\w-]+$/.test(token)) {
        await use(token);
        modal.close();
        return;
      }
      problem = t('page.token.bad');
    } catch (error) {
      // Whoever pastes a token is a developer, and wants the server's own reason.
      problem = error instanceof ApiError && error.code === 'expired' ? error.message : failureLine(t, error);
    }
    modal.draw();
  };
  const input = (/** @type {Event} */ event) => (pasted = valueOf(event));
  const field = { rows: 4, required: true, autofocus: true, spellcheck: 'false', autocomplete: 'off', input };
  const view = () =>
    h(
      'form',
      { class: 'sheet fields', submit },
      h('h2', {}, t('page.signIn')),
      h('p', {}, t('page.signIn.text', { command: 'social token USER' })),
      h('label', {}, t('page.token'), h('textarea', field)),
      h('p', { class: 'problem', role: 'alert' }, problem),
      h('div', { class: 'buttons end' }, h('button', { class: 'button primary' }, t('page.signIn'))),
    );
  const modal = new Modal({ root: document.body, t }, { label: () => t('page.signIn'), view });
  return modal.open();
}
