/** @import { Context } from '../element/context.js' */
/** @import { Feed } from '../store/feed.js' */
import { ancestry } from '../element/surroundings.js';

/** @typedef {Feed['mark']} Mark */

const mostRowsReloaded = 5000;
const rowsInLargestPage = 200;

/**
 * The reader's place in a list. For Back and Forward the feed keeps it. An element that takes part in the page's
 * navigation also keeps it for a reload, as two numbers in the tab's session storage.
 */
export class Place {
  /** @type {Mark | undefined} Where to go, once the rows are there. */
  #wanted;
  #storageKey;
  #context;
  #feed;

  /**
   * @param {Context} context
   * @param {Feed} feed
   * @param {{key: string, isReturn: boolean, signal: AbortSignal}} visit
   */
  constructor(context, feed, { key, isReturn, signal }) {
    const isStored = context.element.matches('[history], [profile-url]');
    this.#context = context;
    this.#feed = feed;
    this.#storageKey = `social-place ${location.pathname} ${key}`;
    if (isReturn) {
      this.#wanted = feed.pages === 0 && isStored ? this.#load() : { ...feed.mark, rows: 0 };
    }
    if (isStored) {
      addEventListener('pagehide', () => this.#save(), { signal });
      signal.addEventListener('abort', () => this.#save());
    }
    // A reader who has moved on must not be pulled away.
    for (const type of ['wheel', 'pointerdown', 'keydown']) {
      addEventListener(type, () => (this.#wanted = undefined), { signal, passive: true });
    }
  }

  /** @param {number} rows How many reach to the viewport's lower edge. */
  note(rows) {
    const offset = this.#measure();
    if (!this.#wanted && offset !== undefined) {
      this.#feed.mark = { offset, rows };
    }
  }

  restore() {
    const wanted = this.#wanted;
    const offset = wanted && this.#measure();
    if (!wanted || offset === undefined) {
      return;
    }
    const { rows, state } = this.#feed;
    if (rows.length < wanted.rows && state !== 'ended' && state !== 'failed') {
      this.#feed.more(rowsInLargestPage);
      return;
    }
    this.#wanted = undefined;
    if (wanted.offset > 0) {
      (this.#scroller() ?? window).scrollBy({ top: wanted.offset - offset, behavior: 'instant' });
    }
  }

  /** How far the first row is above the top of what scrolls. None while the rows are not drawn. */
  #measure() {
    const rows = this.#context.root.querySelector('.rows')?.getClientRects()[0];
    return rows && (this.#scroller()?.getBoundingClientRect().top ?? 0) - rows.top;
  }

  /** The box that scrolls the list, unless the window does. */
  #scroller() {
    return ancestry(this.#context.element).find(
      (one) =>
        one !== document.documentElement &&
        one.scrollHeight > one.clientHeight &&
        /auto|scroll/.test(getComputedStyle(one).overflowY) &&
        // The body's overflow is the window's, unless the root has one of its own.
        (one !== document.body || getComputedStyle(document.documentElement).overflowY !== 'visible'),
    );
  }

  /** @returns {Mark | undefined} */
  #load() {
    return withStorage((storage) => JSON.parse(storage.getItem(this.#storageKey) ?? 'null') ?? undefined);
  }

  #save() {
    const mark = this.#wanted ?? this.#feed.mark;
    const isWorthKeeping = mark.offset > 0 && mark.rows <= mostRowsReloaded;
    withStorage((storage) =>
      isWorthKeeping ? storage.setItem(this.#storageKey, JSON.stringify(mark)) : storage.removeItem(this.#storageKey),
    );
  }
}

/**
 * Storage may be forbidden or full, and the list works without it.
 * @template T
 * @param {(storage: Storage) => T} use
 */
function withStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}
