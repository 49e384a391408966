/** @import { Api } from './api.js' */
/** @import { Page, Row } from './shapes.js' */
/** @import { Store } from './store.js' */
import { hasCode } from './errors.js';

/**
 * @typedef {object} Source
 * @property {string} list Its name, as in the `list` attribute.
 * @property {(owner: string) => string} path
 * @property {string} owner As the host page names them.
 * @property {Record<string, string>} query
 * @property {boolean} [isCounted] Its total is one of the owner's two counts.
 */

const rowsInLaterPages = 100;

/** The rows of one list, loaded a page at a time. Another sort or filter is another feed, so answers cannot mix. */
export class Feed {
  /** @type {Row[]} As they came. `Users` has what has changed since. */
  rows = [];
  /** @type {'idle' | 'loading' | 'failed' | 'ended'} */
  state = 'idle';
  /** @type {unknown} Stays while the page is tried again. */
  error;
  /** @type {number | undefined} Undefined when the owner hides it. */
  total;
  totalCapped = false;
  pages = 0;
  /** @type {string | undefined} */
  ownerId;
  /** How many pixels of it the reader has scrolled past, and how many rows it takes to get there. */
  mark = { offset: 0, rows: 0 };

  #cursor = '';
  #totalAskedAt = 0;
  /** @type {Set<string>} Sorted by handle, someone who is renamed during the walk can come twice. */
  #seen = new Set();
  #load = new AbortController();
  #store;

  /**
   * @param {Store} store
   * @param {Api} api Of the element that shows it.
   * @param {Source} source
   */
  constructor(store, api, source) {
    this.#store = store;
    this.api = api;
    this.source = source;
  }

  /** @param {string} id The first page does not wait for the owner to be looked up. */
  belongTo(id) {
    if (this.ownerId === undefined) {
      this.ownerId = id;
      this.#shareTotal();
    }
  }

  /** Loads the next page. After a failure that is the same page again, and the rows stay. */
  async more(limit = rowsInLaterPages) {
    if (this.state === 'loading' || this.state === 'ended') {
      return;
    }
    const { signal } = this.#load;
    const askedAt = this.#store.users.clock;
    const step = this.#cursor ? { cursor: this.#cursor, limit: String(limit) } : { total: 'true' };
    const query = Object.assign({ ...this.source.query }, step);
    this.state = 'loading';
    this.#store.tell('change');
    try {
      const path = this.source.path(this.ownerId ?? this.source.owner);
      this.#add(await this.api.json('GET', path, { query, signal }), askedAt);
    } catch (error) {
      if (signal.aborted) {
        return;
      }
      this.#fail(error);
    }
    this.#store.tell('change');
  }

  /** Starts again from the top. The old rows stay until the new ones are in. */
  refresh() {
    this.pause();
    this.#cursor = '';
    this.state = 'idle';
    this.more();
  }

  /** Gives up the page that is on its way. */
  pause() {
    this.#load.abort();
    this.#load = new AbortController();
    if (this.state === 'loading') {
      this.state = 'idle';
    }
  }

  /** @param {string} id */
  has(id) {
    return this.rows.some((row) => row.id === id);
  }

  /** @param {Set<string>} ids */
  remove(ids) {
    const kept = this.rows.filter((row) => !ids.has(row.id));
    if (this.total !== undefined && !this.totalCapped) {
      this.total -= this.rows.length - kept.length;
    }
    this.rows = kept;
    // A page that is on its way may still hold them.
    ids.forEach((id) => this.#seen.add(id));
    if (this.state === 'loading' && !this.#cursor) {
      this.refresh();
    }
  }

  /**
   * @param {Page} page
   * @param {number} askedAt
   */
  #add(page, askedAt) {
    if (!this.#cursor) {
      this.#empty();
      this.total = page.total;
      this.totalCapped = Boolean(page.totalCapped);
      this.#totalAskedAt = askedAt;
    }
    for (const row of page.items.filter(({ id }) => !this.#seen.has(id))) {
      this.#seen.add(row.id);
      this.#store.users.keep(row, askedAt);
      this.rows.push(row);
    }
    this.pages++;
    this.error = undefined;
    this.#cursor = page.nextCursor ?? '';
    this.state = page.nextCursor ? 'idle' : 'ended';
    if (this.pages === 1) {
      this.#shareTotal();
    }
  }

  /** @param {unknown} error */
  #fail(error) {
    if (hasCode(error, 'list_hidden', 'user_not_found')) {
      this.#empty();
    }
    this.state = 'failed';
    this.error = error;
  }

  #empty() {
    this.rows = [];
    this.pages = 0;
    this.total = undefined;
    this.#cursor = '';
    this.#seen.clear();
  }

  #shareTotal() {
    if (this.source.isCounted && this.ownerId !== undefined && this.pages > 0) {
      this.#store.users.keepCount(this.ownerId, this.source.list, this.total, this.#totalAskedAt);
    }
  }
}
