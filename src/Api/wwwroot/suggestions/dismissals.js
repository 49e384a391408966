/** @import { Context } from '../element/context.js' */
/** @import { User } from '../store/shapes.js' */
/** @import { Store } from '../store/store.js' */
import { failureLine } from '../common/messages.js';
import { userPath } from '../store/api.js';
import { hasCode } from '../store/errors.js';

/** Whom one user has dismissed on this page. Every list of their suggestions leaves these out. */
export class Dismissals {
  /** @type {Set<Promise<void>>} Those that the server has not answered yet. */
  pending = new Set();

  /** @type {Set<string>} */
  #ids = new Set();
  #owner;

  /** @param {string} owner */
  constructor(owner) {
    this.#owner = owner;
  }

  /**
   * @param {Store} store
   * @param {string} owner
   */
  static of(store, owner) {
    return store.shared(`dismissals ${owner}`, () => new Dismissals(owner));
  }

  /** @param {string} id */
  has(id) {
    return this.#ids.has(id);
  }

  /**
   * Shows at once, and is undone if it is refused. Never rejects: the reader is told what went wrong.
   * @param {Context} context
   * @param {User} user
   */
  async add(context, user) {
    if (this.#ids.has(user.id)) {
      return;
    }
    this.#ids.add(user.id);
    const sent = this.#send(context, user);
    this.pending.add(sent);
    context.store.tell('change');
    await sent;
    this.pending.delete(sent);
    context.store.tell('change');
  }

  /**
   * @param {Context} context
   * @param {User} target
   */
  async #send(context, { id, handle }) {
    const { t, api } = context;
    const user = `@${handle}`;
    try {
      await api.json('DELETE', userPath(this.#owner, `suggestions/${encodeURIComponent(id)}`));
    } catch (error) {
      // Someone who is gone is not suggested again either.
      if (!hasCode(error, 'user_not_found')) {
        this.#ids.delete(id);
        context.say(t('dismiss.failed', { user, failure: failureLine(t, error) }));
        return;
      }
    }
    context.say(t('dismiss.done', { user }));
  }
}
