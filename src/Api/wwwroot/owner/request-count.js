/** @import { Context } from '../element/context.js' */
/** @import { Api } from '../store/api.js' */
/** @import { Page } from '../store/shapes.js' */
/** @import { Store } from '../store/store.js' */
import { h } from '../common/dom.js';
import { userPath } from '../store/api.js';

const gatherMilliseconds = 50;

/** How many requests are waiting for one owner, as a badge on their tab. */
export class RequestCount {
  /** @type {Pick<Page, 'total' | 'totalCapped'>} */
  #known = {};
  /** @type {Api | undefined} Set while another count is wanted. */
  #asker;
  #isLoading = false;
  #store;
  #owner;

  /**
   * @param {Store} store
   * @param {string} owner
   */
  constructor(store, owner) {
    this.#store = store;
    this.#owner = owner;
  }

  /**
   * @param {Store} store
   * @param {string} owner
   */
  static of(store, owner) {
    return store.shared(`requests of ${owner}`, () => new RequestCount(store, owner));
  }

  /**
   * @param {Api} api
   * @param {AbortSignal} signal
   */
  watch(api, signal) {
    this.#store.on('write', (ids) => ids.includes(this.#owner) && this.refresh(api), signal);
    this.refresh(api);
  }

  /**
   * However many calls come together, or during one count, they cause one more.
   * @param {Api} api
   */
  async refresh(api) {
    this.#asker = api;
    if (this.#isLoading) {
      return;
    }
    this.#isLoading = true;
    while (this.#asker) {
      await new Promise((resolve) => setTimeout(resolve, gatherMilliseconds));
      const asker = this.#asker;
      this.#asker = undefined;
      this.#known = await this.#load(asker).catch(() => this.#known);
      this.#store.tell('change');
    }
    this.#isLoading = false;
  }

  /** @param {Context} context */
  view({ t, format }) {
    const { total, totalCapped } = this.#known;
    if (!total) {
      return undefined;
    }
    const text = `${format.number(total)}${totalCapped ? '+' : ''}`;
    return h(
      'span',
      { class: 'badge', id: 'waiting-requests' },
      text,
      h('span', { class: 'unseen' }, ` ${t('waiting')}`),
    );
  }

  /**
   * Only a private account has requests, so nothing is asked about any other.
   * @param {Api} api
   * @returns {Promise<Pick<Page, 'total' | 'totalCapped'>>}
   */
  async #load(api) {
    if (!this.#store.users.get(this.#owner)?.private) {
      return {};
    }
    const query = { limit: '1', total: 'true' };
    return api.json('GET', userPath(this.#owner, 'requests'), { query, isBackground: true });
  }
}
