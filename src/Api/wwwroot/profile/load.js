/** @import { Context } from '../element/context.js' */
/** @import { Request } from '../list/profiles.js' */
/** @import { User } from '../store/shapes.js' */

/** Some sections of one profile. The last answer or failure stays until the next has come. */
export class Load {
  /** @type {User | undefined} */
  user;
  /** @type {unknown} */
  error;

  #include = '';
  #starts = 0;
  #context;
  #id;
  #signal;

  /**
   * @param {Context} context
   * @param {string} id
   * @param {AbortSignal} signal
   */
  constructor(context, id, signal) {
    this.#context = context;
    this.#id = id;
    this.#signal = signal;
  }

  get isStarted() {
    return this.#starts > 0;
  }

  /**
   * @param {string} include
   * @param {Request} [request] One for these sections that has left already.
   */
  async start(include, request) {
    const { api, store } = this.#context;
    const start = ++this.#starts;
    const askedAt = request?.askedAt ?? store.users.clock;
    this.#include = include;
    const { user, error } = await (request?.answer ?? api.user(this.#id, include, this.#signal)).then(
      (user) => ({ user, error: undefined }),
      (error) => ({ user: undefined, error }),
    );
    if (start !== this.#starts || this.#signal.aborted) {
      return;
    }
    this.user = user;
    this.error = error;
    if (user) {
      store.users.keep(user, askedAt);
    }
    store.tell('change');
  }

  again() {
    if (this.isStarted) {
      this.start(this.#include);
    }
  }
}
