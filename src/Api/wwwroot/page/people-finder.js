/** @import { Context } from '../element/context.js' */
/** @import { Row } from '../store/shapes.js' */
import { button, h } from '../common/dom.js';
import { icon } from '../common/icons.js';
import { failure, loading, notice } from '../common/messages.js';
import { person } from '../common/person.js';
import { whenTyped } from '../common/typing.js';
import { SocialElement } from '../element/social-element.js';
import { readParameter, writeParameters } from '../list/address.js';
import { Feed } from '../store/feed.js';
import sheet from './people-finder.css' with { type: 'css' };

/**
 * Searches all users for the address's `find`. Each result leads to that user's followers. Until something is
 * typed, it shows its child, if it has one: who to follow.
 */
export class PeopleFinder extends SocialElement {
  constructor() {
    super({ present: (context) => new Search(context), sheet });
  }
}

class Search {
  #q = '';
  /** @type {Feed | undefined} */
  #feed;
  #isNew = true;
  #context;
  #typed;

  /** @param {Context} context */
  constructor(context) {
    const remember = (/** @type {string} */ find) => writeParameters({ find }, { replaces: true }).then(context.redraw);
    this.#context = context;
    this.#typed = whenTyped(remember, context.signal);
  }

  update() {
    const { store, api } = this.#context;
    const q = readParameter('find')?.trim() ?? '';
    if (q !== this.#q) {
      const source = { list: 'users', owner: '', path: () => 'users', query: { q, sort: 'relevance' } };
      this.#q = q;
      this.#feed?.pause();
      this.#feed = q.replace('@', '') ? new Feed(store, api, source) : undefined;
      this.#feed?.more();
    }
  }

  view() {
    const { t, element } = this.#context;
    const suggests = !this.#feed && element.hasChildNodes();
    const label = { placeholder: t('page.find.hint'), 'aria-label': t('page.find') };
    const input = h('input', { type: 'search', dir: 'auto', shows: this.#q, input: this.#typed, ...label });
    const results = this.#feed?.rows.map((user) => this.#result(user));
    return h(
      'section',
      { class: 'card' },
      h('div', { class: 'search' }, icon('search'), input),
      h('div', { role: 'list', 'aria-label': t('page.find') }, results),
      h('div', { role: 'status' }, !suggests && this.#footer()),
      suggests && [h('h2', {}, t('tab.suggestions')), h('slot')],
    );
  }

  drawn() {
    if (this.#isNew) {
      this.#isNew = false;
      this.#context.root.querySelector('input')?.focus();
    }
  }

  /** @param {Row} user */
  #result(user) {
    const link = { class: 'person', href: `?user=${encodeURIComponent(user.id)}` };
    return h('div', { key: user.id, role: 'listitem', class: 'result' }, h('a', link, person(this.#context.t, user)));
  }

  #footer() {
    const { t } = this.#context;
    const feed = this.#feed;
    if (!feed) {
      return notice('people', t('page.find.start'), t('page.find.start.text'));
    }
    if (feed.error) {
      return failure(t, feed.error, () => feed.more());
    }
    if (feed.state === 'ended') {
      return feed.rows.length === 0 && notice('search', t('list.noMatch'), t('page.find.none'));
    }
    const more = button(t('page.find.more'), () => feed.more());
    return feed.pages === 0 ? loading(t) : h('div', { class: 'notice' }, more);
  }
}
