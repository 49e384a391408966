/** @import { Context } from '../element/context.js' */
/** @import { User } from '../store/shapes.js' */
import { h } from '../common/dom.js';
import { failure, loading } from '../common/messages.js';
import { Modal } from '../common/modal.js';
import { confirmed } from '../common/questions.js';
import { userPath } from '../store/api.js';
import { EditForm } from './edit-form.js';
import sheet from './edit.css' with { type: 'css' };
import { refusalOf } from './refusals.js';

/**
 * Edits the profile and the privacy settings.
 * @param {Context} context
 * @param {string} id
 */
export function editProfile(context, id) {
  // A second press may have come while this code was loading.
  if (!context.signal.aborted && !context.root.querySelector('dialog .edit')) {
    new EditDialog(context, id).open();
  }
}

class EditDialog {
  /** @type {EditForm | undefined} */
  #form;
  /** @type {unknown} */
  #loadError;
  #context;
  #id;
  #modal;

  /**
   * @param {Context} context
   * @param {string} id
   */
  constructor(context, id) {
    this.#context = context;
    this.#id = id;
    this.#modal = new Modal(context, {
      label: () => context.t('edit'),
      view: () => this.#view(),
      mayClose: () => this.#mayClose(),
      sheet,
    });
  }

  open() {
    this.#modal.open();
    this.#load();
  }

  async #load() {
    try {
      const user = await this.#context.api.user(this.#id, 'about,links,settings');
      this.#form = new EditForm(user, this.#modal);
    } catch (error) {
      this.#loadError = error;
    }
    this.#modal.draw();
  }

  #view() {
    const { t } = this.#context;
    const waiting = this.#loadError ? failure(t, this.#loadError, () => this.#load()) : loading(t);
    const form = this.#form;
    const content = form ? form.view(t, () => this.#save(form)) : waiting;
    return h('div', { class: 'sheet edit' }, h('h2', {}, t('edit')), content);
  }

  async #mayClose() {
    const { t } = this.#context;
    if (!this.#form?.isChanged) {
      return true;
    }
    return confirmed(this.#context, t('discard.ask'), t('discard.text'), t('discard'), t('discard.no'));
  }

  /** @param {EditForm} form */
  async #save(form) {
    const { api, store, t } = this.#context;
    const patch = form.patch();
    try {
      /** @type {User} */
      const user = await api.json('PATCH', userPath(this.#id), { body: patch });
      store.wrote([user.id]);
      store.users.keep(user, store.users.clock);
      if (patch.private === false) {
        // Going public accepts every request.
        store.feeds.refresh(store.feeds.of(user.id));
      }
      this.#modal.close();
      this.#context.say(t('edit.saved'));
    } catch (error) {
      form.refuse(refusalOf(t, error, patch));
    }
  }
}
