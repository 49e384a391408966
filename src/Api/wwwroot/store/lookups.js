/** @import { Api } from './api.js' */
/** @import { User } from './shapes.js' */
/** @import { Users } from './users.js' */
import { ApiError } from './errors.js';

/**
 * @typedef {object} Wish
 * @property {boolean} [withCounts]
 * @property {number} [maxAge] How many milliseconds old an earlier answer may be.
 * @property {boolean} [isBackground]
 *
 * @typedef {{names: Set<string>, withCounts: boolean, isBackground: boolean, sent: Promise<void>}} Batch
 */

export const mostInLookup = 100;
const gatherMilliseconds = 10;

/** Finds users by id or @handle. All who are asked for together cost one request. */
export class Lookups {
  /** @type {Map<string, {id: string, at: number, withCounts: boolean}>} By name. */
  #found = new Map();
  /** @type {Batch | undefined} The one that has not left yet. */
  #open;
  #users;
  #changed;

  /**
   * @param {Users} users
   * @param {() => void} changed
   */
  constructor(users, changed) {
    this.#users = users;
    this.#changed = changed;
  }

  /**
   * @param {string} name
   * @param {Wish} wish
   * @returns {string | undefined} The id, if an earlier answer will do.
   */
  recall(name, { withCounts = false, maxAge = 0 }) {
    const found = this.#found.get(name);
    return found && Date.now() - found.at < maxAge && (found.withCounts || !withCounts) ? found.id : undefined;
  }

  /**
   * @param {Api} api
   * @param {string} name
   * @param {Wish} wish
   * @returns {Promise<string>} The id, under which `Users` then has them.
   */
  async find(api, name, { withCounts = false, isBackground = false }) {
    // No name has a comma, and in the request it would make two.
    if (!name.includes(',')) {
      const batch = this.#batchFor(api, name);
      batch.names.add(name);
      batch.withCounts ||= withCounts;
      batch.isBackground &&= isBackground;
      await batch.sent;
    }
    const found = this.#found.get(name);
    if (!found) {
      throw new ApiError('user_not_found');
    }
    return found.id;
  }

  /**
   * @param {Api} api
   * @param {string} name
   */
  #batchFor(api, name) {
    if (this.#open && (this.#open.names.size < mostInLookup || this.#open.names.has(name))) {
      return this.#open;
    }
    const gathered = new Promise((resolve) => setTimeout(resolve, gatherMilliseconds));
    /** @type {Batch} */
    const batch = {
      names: new Set(),
      withCounts: false,
      isBackground: true,
      sent: gathered.then(() => this.#send(api, batch)),
    };
    this.#open = batch;
    return batch;
  }

  /**
   * @param {Api} api
   * @param {Batch} batch
   */
  async #send(api, batch) {
    if (this.#open === batch) {
      this.#open = undefined;
    }
    const { withCounts, isBackground } = batch;
    const names = [...batch.names];
    const askedAt = this.#users.clock;
    const query = { ids: names.join(), include: withCounts ? 'counts' : '' };
    /** @type {{items: User[], missing: string[]}} */
    const { items, missing } = await api.json('GET', 'users', { query, isBackground });
    missing.forEach((name) => this.#found.delete(name));
    const present = names.filter((name) => !missing.includes(name));
    items.forEach((user, index) => {
      this.#users.keep(user, askedAt);
      this.#found.set(present[index], { id: user.id, at: Date.now(), withCounts });
    });
    this.#changed();
  }
}
