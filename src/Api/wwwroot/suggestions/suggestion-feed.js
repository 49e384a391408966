/** @import { Api } from '../store/api.js' */
/** @import { Row } from '../store/shapes.js' */
/** @import { Store } from '../store/store.js' */
import { userPath } from '../store/api.js';
import { Feed } from '../store/feed.js';
import { Dismissals } from './dismissals.js';

const rowsAtOnce = 10;
const mostInAnswer = 100;

/**
 * One user's suggestions. They have no cursor: the server gives the best of those whom the user has not dealt with. So
 * more are had by asking for a longer list, and adding those who are new. No row moves.
 */
export class SuggestionFeed extends Feed {
  /** @type {Set<string>} An answer that is on its way may still hold them. */
  #removed = new Set();
  #load = new AbortController();
  #startsAgain = false;
  #wasAnyNew = true;
  #store;
  #owner;

  /**
   * @param {Store} store
   * @param {Api} api
   * @param {string} owner An id.
   */
  constructor(store, api, owner) {
    super(store, api, { list: 'suggestions', owner, path: (id) => userPath(id, 'suggestions'), query: {} });
    this.ownerId = owner;
    this.dismissals = Dismissals.of(store, owner);
    this.#store = store;
    this.#owner = owner;
  }

  /** An admin reads other people's suggestions too, and the flags of their rows are then the admin's own. */
  get isOwn() {
    return this.#owner === this.#store.caller.id;
  }

  /** The rows as they are now. Someone who has been followed stays, so that a slip can be undone. */
  get shown() {
    const rows = this.rows.map((row) => this.#store.users.latest(row));
    return rows.filter(({ id, viewer }) => !this.dismissals.has(id) && !(this.isOwn && viewer?.muting));
  }

  /** Even after a short answer, the server may have others for the places that have become free. */
  get mayHaveMore() {
    const undecided = this.#countUndecided();
    return this.#wasAnyNew && (this.state === 'ended' ? undecided === 0 : undecided < mostInAnswer);
  }

  /** @override */
  async more(count = rowsAtOnce) {
    if (this.state === 'loading') {
      return;
    }
    const { signal } = this.#load;
    this.state = 'loading';
    this.#store.tell('change');
    try {
      // The server must have heard of every press, or it would name those people again.
      await Promise.all([...this.dismissals.pending, ...this.#store.actions.values()]);
      const limit = Math.min(mostInAnswer, Math.max(rowsAtOnce, this.#countUndecided() + count));
      const askedAt = this.#store.users.clock;
      const query = { limit: String(limit) };
      /** @type {{items: Row[]}} */
      const { items } = await this.api.json('GET', this.source.path(this.#owner), { query, signal });
      this.#add(items, askedAt);
      this.state = this.#wasAnyNew && items.length === limit ? 'idle' : 'ended';
    } catch (error) {
      if (signal.aborted) {
        return;
      }
      this.state = 'failed';
      this.error = error;
    }
    this.#store.tell('change');
  }

  /** @override */
  refresh() {
    this.pause();
    this.#startsAgain = true;
    this.more(0);
  }

  /** @override */
  pause() {
    super.pause();
    this.#load.abort();
    this.#load = new AbortController();
  }

  /**
   * @override
   * @param {Set<string>} ids
   */
  remove(ids) {
    ids.forEach((id) => this.#removed.add(id));
    this.rows = this.rows.filter(({ id }) => !ids.has(id));
  }

  /** How many of the rows the server would name again. */
  #countUndecided() {
    return this.shown.filter(({ viewer }) => !(this.isOwn && (viewer?.following || viewer?.requested))).length;
  }

  /**
   * @param {Row[]} items
   * @param {number} askedAt
   */
  #add(items, askedAt) {
    const kept = this.#startsAgain ? [] : this.rows;
    const known = new Set([...kept.map(({ id }) => id), ...this.#removed]);
    const added = items.filter(({ id }) => !known.has(id));
    items.forEach((row) => this.#store.users.keep(row, askedAt));
    this.rows = [...kept, ...added];
    this.pages++;
    this.error = undefined;
    this.#startsAgain = false;
    this.#wasAnyNew = added.length > 0;
  }
}
