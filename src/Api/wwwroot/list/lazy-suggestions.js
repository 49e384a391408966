/** @import { Context } from '../element/context.js' */
/** @import { SuggestionPanel } from '../suggestions/suggestion-panel.js' */
/** @import { View } from '../types/social-followers.js' */
/** @import { Parts } from './list-panel.js' */
import { h } from '../common/dom.js';
import { failure, loading } from '../common/messages.js';

/** Stands in for the panel of suggestions, whose code loads at first use. */
export class LazySuggestions {
  #life = new AbortController();
  /** @type {{SuggestionPanel: typeof SuggestionPanel} | undefined} */
  #part;
  /** @type {SuggestionPanel | undefined} */
  #panel;
  /** @type {unknown} */
  #error;
  #context;
  #visit;

  /**
   * @param {Context} context
   * @param {View} view
   * @param {boolean} isReturn The reader expects it as they left it.
   */
  constructor(context, view, isReturn) {
    const signal = AbortSignal.any([this.#life.signal, context.signal]);
    this.shown = view;
    this.#context = context;
    this.#visit = { isReturn, signal };
    context.store.on('recover', () => this.retry(), signal);
    this.retry();
  }

  /** @param {string} id */
  belongTo(id) {
    if (this.#part) {
      this.#panel ??= new this.#part.SuggestionPanel(this.#context, id, this.#visit);
    }
  }

  stop() {
    this.#life.abort();
  }

  async retry() {
    try {
      this.#part = await import('../suggestions/suggestion-panel.js');
    } catch (error) {
      this.#error = error;
    }
    this.#context.redraw();
  }

  /** @param {Parts} parts */
  view(parts) {
    const { t } = this.#context;
    if (this.#panel) {
      return this.#panel.view(parts);
    }
    return h('div', { role: 'status' }, this.#error ? failure(t, this.#error, () => this.retry()) : loading(t));
  }

  drawn() {
    this.#panel?.drawn();
  }
}
