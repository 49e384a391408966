/** @import { Context } from '../element/context.js' */
/** @import { Key } from '../text/texts.js' */
/** @import { View } from '../types/social-followers.js' */
import { button, h } from '../common/dom.js';
import { icon } from '../common/icons.js';
import { valueOf, whenTyped } from '../common/typing.js';
import { kindOf } from './view.js';

/** Search, sort and filter chips. It shows a view, and asks for changes to it. */
export class Toolbar {
  #showsDates = false;
  #context;
  #change;
  #typed;

  /**
   * @param {Context} context
   * @param {(change: Partial<View>) => void} change
   */
  constructor(context, change) {
    this.#context = context;
    this.#change = change;
    this.#typed = whenTyped((q) => change({ q }), context.signal);
  }

  /** @param {View} view */
  view(view) {
    const { t } = this.#context;
    this.#showsDates ||= Boolean(view.since || view.until);
    const label = t('search');
    const search = { type: 'search', placeholder: label, 'aria-label': label, shows: view.q, input: this.#typed };
    return h(
      'div',
      { class: 'toolbar', part: 'toolbar' },
      h('div', { class: 'search' }, icon('search'), h('input', search)),
      this.#sort(view),
      h('div', { class: 'chips', role: 'group', 'aria-label': t('filters') }, this.#chips(view)),
      this.#showsDates && h('div', { class: 'dates' }, this.#date(view, 'since'), this.#date(view, 'until')),
    );
  }

  /** @param {View} view */
  #sort(view) {
    const { t } = this.#context;
    const attributes = {
      'aria-label': t('sort'),
      shows: view.sort.toLowerCase().replace('newest', ''),
      change: (/** @type {Event} */ event) => this.#change({ sort: valueOf(event) }),
    };
    return h(
      'select',
      attributes,
      h('option', { value: '' }, t('sort.newest')),
      h('option', { value: 'oldest' }, t('sort.oldest')),
      h('option', { value: 'handle' }, t('sort.handle')),
    );
  }

  /** @param {View} view */
  #chips(view) {
    const { name, isPublic } = kindOf(view);
    const isUser = Boolean(this.#context.store.caller.id);
    /** @type {(label: Key, key: 'mutual' | 'known' | 'verified', value: string) => ReturnType<typeof h>} */
    const filter = (label, key, value) => {
      const isPressed = view[key].toLowerCase() === value;
      return this.#chip(label, isPressed, () => this.#change({ [key]: isPressed ? '' : value }));
    };
    const toggleDates = () => {
      this.#showsDates = !this.#showsDates;
      this.#change({ since: '', until: '' });
    };
    return [
      isPublic && filter('filter.mutual', 'mutual', 'true'),
      isPublic && filter('filter.notMutual', 'mutual', 'false'),
      name !== 'blocks' && (isUser || Boolean(view.known)) && filter('filter.known', 'known', 'true'),
      filter('filter.verified', 'verified', 'true'),
      this.#chip('filter.dates', this.#showsDates, toggleDates),
    ];
  }

  /**
   * @param {Key} label
   * @param {boolean} isPressed
   * @param {() => void} click
   */
  #chip(label, isPressed, click) {
    return button(this.#context.t(label), click, { class: 'chip', part: 'chip', 'aria-pressed': String(isPressed) });
  }

  /**
   * @param {View} view
   * @param {'since' | 'until'} key
   */
  #date(view, key) {
    // A year that is being typed passes through 0002, 0020 and 0202, and Back should not.
    /** @param {{target: HTMLInputElement}} event */
    const change = ({ target }) => target.validity.rangeUnderflow || this.#change({ [key]: target.value });
    const attributes = { type: 'date', min: '1000-01-01', max: '9999-12-31', shows: view[key].slice(0, 10), change };
    return h('label', {}, this.#context.t(`filter.${key}`), h('input', attributes));
  }
}
