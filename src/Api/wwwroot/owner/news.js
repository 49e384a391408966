/** @import { Context } from '../element/context.js' */
/** @import { LiveEvent } from '../store/shapes.js' */
import { button, h } from '../common/dom.js';

/** "3 new followers", floating over the list so that nothing moves until the reader asks. */
export class News {
  /** @type {Record<'followers' | 'requests', Set<string>>} Who is new, by list. */
  #fresh = { followers: new Set(), requests: new Set() };
  #context;
  #open;

  /**
   * @param {Context} context
   * @param {(list: string) => void} open
   */
  constructor(context, open) {
    this.#context = context;
    this.#open = open;
  }

  /** @param {LiveEvent} event */
  add({ type, user }) {
    if (type === 'followed') {
      this.#fresh.followers.add(user.id);
      this.#fresh.requests.delete(user.id);
    } else if (type === 'requested') {
      this.#fresh.requests.add(user.id);
    } else if (type === 'unfollowed') {
      this.#fresh.followers.delete(user.id);
    }
  }

  /** @param {string} list It is being loaded from its top. */
  clear(list) {
    if (list === 'followers' || list === 'requests') {
      this.#fresh[list].clear();
    }
  }

  view() {
    return h('div', { class: 'news', role: 'status' }, this.#button('followers'), this.#button('requests'));
  }

  /** @param {'followers' | 'requests'} list */
  #button(list) {
    const count = this.#fresh[list].size;
    const open = () => {
      this.clear(list);
      this.#open(list);
    };
    return count > 0 && button(this.#context.t(`new.${list}`, { count }), open, { class: 'button small primary' });
  }
}
