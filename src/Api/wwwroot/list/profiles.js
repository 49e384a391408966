/** @import { Attributes, Child } from '../common/dom.js' */
/** @import { Context } from '../element/context.js' */
/** @import { User } from '../store/shapes.js' */
/** @import { Route } from './route.js' */
import { h } from '../common/dom.js';

/** @typedef {{id: string, askedAt: number, answer: Promise<User>}} Request */

// A finger that is still down after this long is not starting to scroll.
const touchMilliseconds = 100;
const earlyAnswerMilliseconds = 3000;

const loadPopUp = () => import('../profile/pop-up.js');

/** The way from a person to their profile: a link to the host's own page, or else the pop-up. */
export class Profiles {
  #shown = '';
  #life = new AbortController();
  /** @type {(Request & {at: number}) | undefined} Made when a row was pressed, for the click that should follow. */
  #early;
  #touchTimer = 0;
  #context;
  #route;

  /**
   * @param {Context} context
   * @param {Route} route
   */
  constructor(context, route) {
    this.#context = context;
    this.#route = route;
  }

  /**
   * @param {User} user
   * @param {Child} content
   */
  control(user, content) {
    const template = this.#context.attribute('profile-url');
    const looks = { class: 'person', part: 'person' };
    if (template) {
      return h('a', { ...looks, ...this.#link(template, user) }, content);
    }
    const opening = {
      'aria-haspopup': 'dialog',
      pointerdown: (/** @type {PointerEvent} */ event) => this.#press(event, user.id),
      pointercancel: () => clearTimeout(this.#touchTimer),
      click: () => this.#route.openProfile(user.id),
    };
    return h('button', { type: 'button', ...looks, ...opening }, content);
  }

  /** Opens or closes the pop-up, as the route says. */
  async update() {
    const id = this.#context.attribute('profile-url') ? '' : this.#route.profile;
    if (id === this.#shown) {
      return;
    }
    this.#shown = id;
    this.#life.abort();
    this.#life = new AbortController();
    if (!id) {
      return;
    }
    const signal = AbortSignal.any([this.#life.signal, this.#context.signal]);
    const first = this.#request(id);
    this.#early = undefined;
    try {
      const { showProfile } = await loadPopUp();
      signal.throwIfAborted();
      await showProfile(this.#context, { first, signal, navigate: this.#route.navigate });
    } catch (error) {
      if (!signal.aborted) {
        this.#context.sayFailure(error);
      }
    }
    if (!signal.aborted) {
      this.#route.closeProfile();
    }
  }

  /**
   * @param {string} template
   * @param {User} user
   * @returns {Attributes}
   */
  #link(template, { id, handle }) {
    const href = template.replace(/\{(id|handle)\}/g, (_, name) => encodeURIComponent(name === 'id' ? id : handle));
    /** @param {MouseEvent} event */
    const click = (event) => {
      const isPlain = !event.ctrlKey && !event.metaKey && !event.shiftKey && !event.altKey;
      if (isPlain && !this.#context.emit('social-profile', { id, handle, href })) {
        event.preventDefault();
      }
    };
    return { href, click };
  }

  /**
   * @param {PointerEvent} event
   * @param {string} id
   */
  #press({ button, pointerType }, id) {
    const start = () => {
      this.#request(id);
      // The click tries again, and says what is wrong.
      loadPopUp().catch(() => {});
    };
    clearTimeout(this.#touchTimer);
    if (pointerType === 'touch') {
      this.#touchTimer = setTimeout(start, touchMilliseconds);
    } else if (button === 0) {
      start();
    }
  }

  /**
   * @param {string} id
   * @returns {Request}
   */
  #request(id) {
    const { api, store } = this.#context;
    clearTimeout(this.#touchTimer);
    if (this.#early?.id !== id || Date.now() - this.#early.at > earlyAnswerMilliseconds) {
      const answer = api.user(id, firstSections(this.#context));
      // The pop-up shows a failure, if it opens.
      answer.catch(() => {});
      this.#early = { id, answer, askedAt: store.users.clock, at: Date.now() };
    }
    return this.#early;
  }
}

/**
 * The sections that the pop-up shows when it opens.
 * @param {Context} context
 */
export function firstSections({ store }) {
  return `about,links,counts${store.caller.id ? ',knownFollowers' : ''}`;
}
