/** @import { Flags, User } from './shapes.js' */

/** The latest summary, flags and counts of each user. An answer that a write has overtaken does not replace them. */
export class Users {
  /** Goes up with every write. A read notes it when it starts. */
  clock = 0;
  /** @type {Set<string>} Whose counts may have changed since they were read. */
  doubted = new Set();

  /** @type {Map<string, User>} */
  #users = new Map();
  /** @type {Map<string, Partial<Record<string, number>>>} By id, then by list. */
  #counts = new Map();
  /** @type {Map<string, number>} */
  #writtenAt = new Map();
  /** @type {Set<string[]>} Whom each write that is on its way is about. */
  #holds = new Set();

  /** @param {string | undefined} id */
  get(id) {
    return id === undefined ? undefined : this.#users.get(id);
  }

  all() {
    return [...this.#users.values()];
  }

  /**
   * @template {User} T
   * @param {T} user
   * @returns {T} As they are now.
   */
  latest(user) {
    return { ...user, suspended: false, ...this.#users.get(user.id) };
  }

  /**
   * @param {User} user
   * @param {number} askedAt
   */
  keep({ id, handle, displayName, avatarUrl, verified, suspended, viewer, profile, omitted, ...rest }, askedAt) {
    const isCurrent = this.#isCurrent(id, askedAt);
    if (isCurrent || !this.#users.has(id)) {
      this.#users.set(id, { id, handle, displayName, avatarUrl, verified, private: rest.private, suspended, viewer });
    }
    if ((profile?.counts || omitted?.counts) && (isCurrent || !this.#counts.has(id))) {
      this.#counts.set(id, { ...profile?.counts });
    }
  }

  /**
   * @param {string} id
   * @param {Partial<Flags>} flags
   */
  setFlags(id, flags) {
    const user = this.#users.get(id);
    if (user?.viewer) {
      this.#users.set(id, { ...user, viewer: { ...user.viewer, ...flags } });
    }
  }

  /**
   * @param {string} id
   * @param {string} list
   * @returns {number | undefined} None if it is hidden or not known.
   */
  count(id, list) {
    return this.#counts.get(id)?.[list];
  }

  /**
   * @param {string} id
   * @param {string} list
   * @param {number | undefined} count
   * @param {number} askedAt
   */
  keepCount(id, list, count, askedAt) {
    if (this.#isCurrent(id, askedAt) || this.count(id, list) === undefined) {
      this.#counts.set(id, { ...this.#counts.get(id), [list]: count });
    }
  }

  /**
   * @param {string} id
   * @param {string} list
   * @param {number} step
   */
  shiftCount(id, list, step) {
    const count = this.count(id, list);
    if (count !== undefined) {
      this.#counts.set(id, { ...this.#counts.get(id), [list]: Math.max(0, count + step) });
    }
  }

  /**
   * @param {string[]} ids A write about them is on its way, so no answer counts.
   * @returns {() => void} Says that it has ended.
   */
  hold(ids) {
    this.#holds.add(ids);
    return () => {
      this.#holds.delete(ids);
      this.touch(ids);
    };
  }

  /** @param {string[]} ids A write about them has ended. */
  touch(ids) {
    this.clock++;
    ids.forEach((id) => this.#writtenAt.set(id, this.clock));
  }

  /**
   * @param {string} id
   * @param {number} askedAt
   */
  #isCurrent(id, askedAt) {
    return askedAt >= (this.#writtenAt.get(id) ?? 0) && ![...this.#holds].some((ids) => ids.includes(id));
  }
}
