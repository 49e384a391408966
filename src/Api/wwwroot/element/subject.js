/** @import { Wish } from '../store/lookups.js' */
/** @import { Context } from './context.js' */
import { ApiError } from '../store/errors.js';

/** How old what the store has may be, for a button or a count that has just appeared. */
export const recentMilliseconds = 60_000;

/** The user whom an element's `user` attribute names. */
export class Subject {
  /** @type {string | undefined} */
  id;
  /** @type {unknown} Stays while it is tried again. */
  error;

  #name = '';
  /** @type {Wish} */
  #wish = {};
  #context;

  /** @param {Context} context */
  constructor(context) {
    this.#context = context;
    context.store.on('recover', () => this.error && this.load(), context.signal);
  }

  get user() {
    return this.#context.store.users.get(this.id);
  }

  /**
   * @param {string} name An id, an @handle or `me`. Nothing happens if it is the same as before.
   * @param {Wish} wish
   */
  name(name, wish) {
    const { caller, lookups } = this.#context.store;
    const resolved = name === 'me' ? (caller.id ?? name) : name;
    if (resolved === this.#name) {
      return;
    }
    this.#name = resolved;
    this.#wish = wish;
    this.error = undefined;
    this.id = lookups.recall(resolved, wish);
    if (resolved && this.id === undefined) {
      this.load();
    }
  }

  async load() {
    const { store, api, redraw } = this.#context;
    const name = this.#name;
    // An anonymous `me` would spoil the request for everyone in it.
    const found =
      name === 'me' ? Promise.reject(new ApiError('unauthenticated')) : store.lookups.find(api, name, this.#wish);
    const { id, error } = await found.then(
      (id) => ({ id, error: undefined }),
      (error) => ({ id: undefined, error }),
    );
    if (name === this.#name) {
      this.id = id;
      this.error = error;
      redraw();
    }
  }
}
