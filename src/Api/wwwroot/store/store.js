/** @import { Api } from './api.js' */
/** @import { Caller } from './identity.js' */
/** @import { Flags } from './shapes.js' */
import { Feeds } from './feeds.js';
import { Lookups } from './lookups.js';
import { Session } from './session.js';
import { Users } from './users.js';

/**
 * - `change`: something that is shown has changed.
 * - `write`: the server has accepted a write that concerns these users.
 * - `recover`: what has failed may work now, because the network is back or the token is new.
 * @typedef {'change' | 'write' | 'recover'} Happening
 */

/** @type {Map<string, Store>} */
const stores = new Map();

addEventListener('online', () => stores.forEach((store) => store.tell('recover')));

/** All that the page knows from one server as one caller. Every element draws from it, so they all agree. */
export class Store {
  users = new Users();
  feeds = new Feeds();
  lookups = new Lookups(this.users, () => this.tell('change'));
  /** @type {Map<string, Promise<unknown>>} The latest action on each user, while it is on its way. */
  actions = new Map();
  /** @type {Map<string, Partial<Flags>>} What the latest press on each follow button shows, until it is answered. */
  pressed = new Map();

  #events = new EventTarget();
  /** @type {Map<string, unknown>} */
  #shared = new Map();

  /**
   * @param {string} server
   * @param {Caller} caller
   */
  constructor(server, caller) {
    this.caller = caller;
    // A moment later, so that a request which the old token has just lost counts as failed by then.
    this.session = new Session(server, caller, () => setTimeout(() => this.tell('recover')));
  }

  /**
   * A store outlives its elements, for Back, until someone else signs in.
   * @param {string} server
   * @param {Caller} caller
   */
  static of(server, caller) {
    const key = `${server} ${caller.key}`;
    for (const [otherKey, { session }] of stores) {
      if (caller.id && otherKey !== key && session.server === server && session.members.size === 0) {
        stores.delete(otherKey);
      }
    }
    const store = stores.get(key) ?? new Store(server, caller);
    stores.set(key, store);
    return store;
  }

  /** @param {string | undefined} id */
  manages(id) {
    return this.caller.isAdmin || (id !== undefined && id === this.caller.id);
  }

  /**
   * A count as it is known now. One that may be out of date is asked for again, so only those that are shown are.
   * @param {Api} api
   * @param {string} id
   * @param {string} list
   */
  count(api, id, list) {
    if (this.users.doubted.delete(id)) {
      this.lookups.find(api, id, { withCounts: true, isBackground: true }).catch(() => {});
    }
    return this.users.count(id, list);
  }

  /**
   * What code that loads later keeps once for the whole page.
   * @template T
   * @param {string} name
   * @param {() => T} create
   * @returns {T}
   */
  shared(name, create) {
    if (!this.#shared.has(name)) {
      this.#shared.set(name, create());
    }
    return /** @type {T} */ (this.#shared.get(name));
  }

  /**
   * @param {Happening} happening
   * @param {(ids: string[]) => unknown} listener
   * @param {AbortSignal} signal
   */
  on(happening, listener, signal) {
    this.#events.addEventListener(happening, (event) => listener(/** @type {CustomEvent} */ (event).detail), {
      signal,
    });
  }

  /**
   * @param {Happening} happening
   * @param {string[]} ids
   */
  tell(happening, ids = []) {
    this.#events.dispatchEvent(new CustomEvent(happening, { detail: ids }));
  }

  /** @param {string[]} ids The server has accepted a write that concerns them. */
  wrote(ids) {
    this.users.touch(ids);
    this.tell('write', ids);
    this.tell('change');
  }
}
