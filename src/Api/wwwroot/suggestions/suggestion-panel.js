/** @import { Context } from '../element/context.js' */
/** @import { Parts } from '../list/list-panel.js' */
/** @import { Row } from '../store/shapes.js' */
import { button, h } from '../common/dom.js';
import { focusWithin } from '../common/focus.js';
import { failure, loading, notice } from '../common/messages.js';
import { Place } from '../list/place.js';
import { VirtualList } from '../list/virtual-list.js';
import { SuggestionFeed } from './suggestion-feed.js';
import { suggestionRow } from './suggestion-row.js';
import sheet from './suggestions.css' with { type: 'css' };

/** Who to follow: a few people at a time, and more when the reader asks or has dismissed them all. */
export class SuggestionPanel {
  #rowsDrawn = 0;
  #context;
  #owner;
  #isAllowed;
  #feed;
  #list;
  #place;

  /**
   * @param {Context} context
   * @param {string} owner An id.
   * @param {{isReturn: boolean, signal: AbortSignal}} visit
   */
  constructor(context, owner, { isReturn, signal }) {
    const { store, api, root } = context;
    const key = JSON.stringify([owner, 'suggestions']);
    const kept = isReturn && store.feeds.recall(key);
    root.adoptedStyleSheets = [...new Set([...root.adoptedStyleSheets, sheet])];
    this.#context = context;
    this.#owner = owner;
    this.#isAllowed = store.manages(owner);
    this.#feed = kept instanceof SuggestionFeed ? kept : new SuggestionFeed(store, api, owner);
    this.#feed.api = api;
    this.#place = new Place(context, this.#feed, { key, isReturn, signal });
    this.#list = new VirtualList(context, (end) => this.#place.note(Math.min(end, this.#rowsDrawn)), signal);
    if (this.#isAllowed) {
      store.feeds.show(key, this.#feed, signal);
      store.on('recover', () => this.#feed.state === 'failed' && this.#feed.more(), signal);
    }
  }

  get #foot() {
    return /** @type {HTMLElement} */ (this.#context.root.querySelector('.foot'));
  }

  /** @param {Parts} parts */
  view({ profiles, isBare }) {
    const { t, store } = this.#context;
    if (!this.#isAllowed) {
      return h('div', { role: 'status' }, this.#refusal());
    }
    const { shown: rows, isOwn } = this.#feed;
    const whose = t('suggestions.for', { user: `@${store.users.get(this.#owner)?.handle}` });
    /** @param {Row} row */
    const row = (row) => suggestionRow(this.#context, row, { profiles, isOwn, dismiss: () => this.#dismiss(row) });
    return [
      !isOwn && !isBare && h('div', { class: 'bar', part: 'bar' }, h('bdi', { class: 'count' }, whose)),
      this.#list.view({ rows, size: rows.length, label: t('tab.suggestions'), row }),
      h('div', { class: 'foot', role: 'status', tabindex: -1 }, this.#footer(rows, isBare)),
    ];
  }

  drawn() {
    if (!this.#isAllowed) {
      return;
    }
    const feed = this.#feed;
    const count = feed.shown.length;
    if (count > this.#rowsDrawn && focusWithin(this.#foot)) {
      this.#controlAt(this.#rowsDrawn, '.person')?.focus({ preventScroll: true });
    }
    this.#rowsDrawn = count;
    // A dismissal that is refused brings its row back.
    if (count === 0 && feed.mayHaveMore && !feed.error && feed.dismissals.pending.size === 0) {
      feed.more();
    }
    this.#place.restore();
    this.#list.drawn();
  }

  /** @param {Row} row */
  #dismiss(row) {
    const index = this.#feed.shown.findIndex(({ id }) => id === row.id);
    const neighbour = this.#controlAt(index + 1, '.dismiss') ?? this.#controlAt(index - 1, '.dismiss');
    // With no row left, the focus waits in the foot for the next ones.
    (neighbour ?? this.#foot).focus({ preventScroll: true });
    this.#feed.dismissals.add(this.#context, row);
  }

  /**
   * @param {number} index Of a row.
   * @param {'.person' | '.dismiss'} control
   * @returns {HTMLElement | null}
   */
  #controlAt(index, control) {
    return this.#context.root.querySelector(`[aria-posinset="${index + 1}"] ${control}`);
  }

  #refusal() {
    const { t, store } = this.#context;
    return store.caller.id
      ? notice('private', t('error.list_hidden'), t('error.list_hidden.text'))
      : notice('private', t('error.unauthenticated'), t('error.unauthenticated.text'));
  }

  /**
   * @param {Row[]} rows
   * @param {boolean} isBare
   */
  #footer(rows, isBare) {
    const { t } = this.#context;
    const feed = this.#feed;
    if (feed.error) {
      return failure(t, feed.error, () => feed.more());
    }
    if (feed.state === 'loading' || (rows.length === 0 && feed.mayHaveMore)) {
      return loading(t);
    }
    if (rows.length === 0) {
      return notice('people', t('empty.suggestions'), t('empty.suggestions.text'));
    }
    if (feed.mayHaveMore) {
      const more = button(t('suggestions.more'), () => feed.more(), { part: 'button more-button' });
      return h('div', { class: 'more-suggestions' }, more);
    }
    return !isBare && h('p', { class: 'end-of-list' }, t('list.end'));
  }
}
