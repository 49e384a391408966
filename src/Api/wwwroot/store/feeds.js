/** @import { Feed } from './feed.js' */

const mostKept = 10;

/** The lists that are shown, and the last few that were, for Back. An action reaches them all. */
export class Feeds {
  /** @type {Set<Feed>} */
  #shown = new Set();
  /** @type {Map<string, Feed>} The oldest first. */
  #kept = new Map();

  /**
   * @param {string} key
   * @returns {Feed | undefined} The list as it was left.
   */
  recall(key) {
    const feed = this.#kept.get(key);
    this.#kept.delete(key);
    return feed;
  }

  /**
   * @param {string} key
   * @param {Feed} feed
   * @param {AbortSignal} signal Aborted when it is no longer shown.
   */
  show(key, feed, signal) {
    this.#shown.add(feed);
    signal.addEventListener('abort', () => {
      feed.pause();
      this.#shown.delete(feed);
      this.#kept.delete(key);
      if (feed.pages > 0 && feed.ownerId !== undefined) {
        this.#kept.set(key, feed);
      }
      if (this.#kept.size > mostKept) {
        this.#kept.delete([...this.#kept.keys()][0]);
      }
    });
  }

  all() {
    return [...this.#shown, ...this.#kept.values()];
  }

  /**
   * @param {string} owner
   * @param {string} [list] Any, if none is named.
   */
  of(owner, list) {
    return this.all().filter((feed) => feed.ownerId === owner && (!list || feed.source.list === list));
  }

  /** @param {Feed[]} feeds Those that are shown load anew, and the others are forgotten. */
  refresh(feeds) {
    feeds.filter((feed) => this.#shown.has(feed)).forEach((feed) => feed.refresh());
    this.#kept.forEach((feed, key) => feeds.includes(feed) && this.#kept.delete(key));
  }
}
