/** @import { User } from '../store/shapes.js' */
/** @import { Translate } from '../text/texts.js' */
import { button, h, render } from '../common/dom.js';
import { avatar } from '../common/person.js';
import { valueOf } from '../common/typing.js';
import { emit } from '../element/context.js';
import { Api } from '../store/api.js';
import { hasCode } from '../store/errors.js';
import { Session } from '../store/session.js';

/** @typedef {{home: string, cast: {id: string}[]}} Demo Its cast has the `roles`, in their order. */

const roles = /** @type {const} */ (['visitor', 'famous', 'private']);

// Session storage ends with the tab, and no other tab shares it.
const storageKey = 'social-token';

/** Who the page acts as: a pasted token, or under the demo anyone of its cast. */
export class Account {
  #token = '';
  /** @type {User | undefined} */
  #user;
  #isAsking = false;
  #place;
  #t;
  #demo;
  #changed;

  /**
   * @param {HTMLElement} place
   * @param {Translate} t
   * @param {Demo | null} demo
   * @param {(token: string, user?: User) => void} changed A token's user may not exist.
   */
  constructor(place, t, demo, changed) {
    this.#place = place;
    this.#t = t;
    this.#demo = demo;
    this.#changed = changed;
  }

  async restore() {
    const stored = sessionStorage.getItem(storageKey);
    const token = stored ?? (this.#demo ? await demoToken(this.#demo.cast[0].id) : '');
    // A token that has expired is dropped. One that could not be checked is kept.
    await this.#use(token).catch((error) => this.#set(hasCode(error, 'expired') ? '' : token));
  }

  async askForToken() {
    if (this.#isAsking) {
      return;
    }
    this.#isAsking = true;
    try {
      const { askForToken } = await import('./token-dialog.js');
      await askForToken(this.#t, (token) => this.#use(token));
    } catch {
      // The server has been upgraded or is down. This page is ours, so it can simply start again.
      location.reload();
    }
    this.#isAsking = false;
  }

  /** @param {string} token Rejected if the server refuses it. */
  async #use(token) {
    const session = new Session(new URL('.', location.href).href, { isAdmin: false, key: '' });
    const api = new Api(session, { finished: (work) => emit(this.#place, 'social-request', work) });
    session.use(token);
    /** @type {{items: User[]}} */
    const found = token ? await api.json('GET', 'users', { query: { ids: 'me' } }) : { items: [] };
    this.#set(token, found.items[0]);
  }

  /**
   * @param {string} token
   * @param {User} [user]
   */
  #set(token, user) {
    this.#token = token;
    this.#user = user;
    sessionStorage.setItem(storageKey, token);
    this.#draw();
    this.#changed(token, user);
  }

  #draw() {
    const t = this.#t;
    const user = this.#user;
    const label = user && t('page.yours', { user: `@${user.handle}` });
    const session = this.#token
      ? button(t('page.signOut'), () => this.#set(''))
      : button(t('page.signIn'), () => this.askForToken());
    render(
      this.#place,
      this.#demo && this.#picker(this.#demo),
      user && h('a', { href: `?user=${encodeURIComponent(user.id)}`, 'aria-label': label, title: label }, avatar(user)),
      !this.#demo && session,
    );
  }

  /** @param {Demo} demo */
  #picker({ cast }) {
    const t = this.#t;
    const current = cast.find(({ id }) => id === this.#user?.id)?.id ?? (this.#token && 'token');
    /** @param {Event} event */
    const change = async (event) => {
      const chosen = valueOf(event);
      this.#draw();
      return chosen === 'token' ? this.askForToken() : this.#use(chosen && (await demoToken(chosen)));
    };
    const select = h(
      'select',
      { shows: current, change },
      cast.map(({ id }, index) => h('option', { value: id }, t(`page.viewAs.${roles[index]}`))),
      h('option', { value: '' }, t('page.viewAs.nobody')),
      h('option', { value: 'token' }, t('page.viewAs.token')),
    );
    return h('label', { class: 'view-as' }, h('span', {}, t('page.viewAs')), select);
  }
}

/** @param {string} id */
async function demoToken(id) {
  return (await fetch(`demo/sign-in/${encodeURIComponent(id)}`, { method: 'POST' })).text();
}
