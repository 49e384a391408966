/** @import { View } from '../types/social-followers.js' */
import { emit } from '../element/context.js';
import { cameBack } from '../element/traversal.js';
import { addPopUp, readParameter, removePopUp, writeParameters } from './address.js';
import { isSameView, readView, viewKeys } from './view.js';

/**
 * Which list and which pop-up an element shows. The attributes say so. With `history` they are only the defaults, and
 * the page's address says the rest.
 */
export class Route {
  /** @type {View | undefined} The view that `social-navigate` is announcing. */
  #proposed;
  /** @type {Set<string>} The attributes that the host page has set during that event. */
  #setByHost = new Set();
  /** @type {View | undefined} Where the reader last went by one of the element's controls. */
  #chosen;
  #profile = '';
  #isClosing = false;
  #changed = () => {};
  #element;

  /** @param {HTMLElement} element */
  constructor(element) {
    this.#element = element;
  }

  get view() {
    const inAddress = (/** @type {string} */ key) => (this.#usesHistory ? readParameter(this.#nameOf(key)) : null);
    return this.#proposed ?? readView((key) => inAddress(key) ?? this.#element.getAttribute(key));
  }

  /** The user whose pop-up is open, if any. */
  get profile() {
    if (!this.#usesHistory) {
      return this.#profile;
    }
    return this.#isClosing ? '' : (readParameter(this.#nameOf('profile')) ?? '');
  }

  get #usesHistory() {
    return this.#element.hasAttribute('history');
  }

  /**
   * @param {() => void} changed
   * @param {AbortSignal} signal
   */
  watch(changed, signal) {
    const traversed = () => {
      this.#profile = '';
      changed();
    };
    this.#profile = '';
    this.#changed = changed;
    addEventListener('popstate', traversed, { signal });
  }

  /**
   * Called once for each view that is shown.
   * @param {View} view
   * @returns {'reader' | 'history' | 'host'} What led there.
   */
  arrive(view) {
    const isChosen = this.#chosen && isSameView(this.#chosen, view);
    this.#chosen = undefined;
    this.#profile = '';
    if (isChosen) {
      return 'reader';
    }
    return cameBack() ? 'history' : 'host';
  }

  /**
   * Goes where the reader has asked to, unless the host page cancels `social-navigate`.
   * @param {Partial<View>} change
   */
  navigate = (change) => {
    const before = this.view;
    const view = { ...before, ...change };
    if (isSameView(view, before)) {
      this.closeProfile();
    } else if (this.#usesHistory) {
      this.#navigateByAddress(before, view);
    } else {
      this.#navigateByAttributes(before, view);
    }
    this.#changed();
  };

  /** @param {string} id */
  openProfile(id) {
    if (this.#usesHistory) {
      addPopUp(this.#nameOf('profile'), id).then(this.#changed);
    } else {
      this.#profile = id;
      this.#changed();
    }
  }

  async closeProfile() {
    if (this.#usesHistory && this.profile) {
      this.#isClosing = true;
      await removePopUp(this.#nameOf('profile'));
      this.#isClosing = false;
    } else {
      this.#profile = '';
    }
    this.#changed();
  }

  /** @param {Partial<View>} change */
  setAttributes(change) {
    for (const [key, value] of Object.entries(change)) {
      if (value) {
        this.#element.setAttribute(key, value);
      } else {
        this.#element.removeAttribute(key);
      }
    }
  }

  /** @param {string} name */
  noteAttribute(name) {
    this.#setByHost.add(name);
  }

  /**
   * Listeners see the new attributes. Nothing is loaded or drawn before they return, so it can still be undone.
   * @param {View} before
   * @param {View} view
   */
  #navigateByAttributes(before, view) {
    const keys = viewKeys.filter((key) => view[key] !== before[key]);
    this.setAttributes(Object.fromEntries(keys.map((key) => [key, view[key]])));
    this.#setByHost.clear();
    if (!this.#announce(view)) {
      const undone = keys.filter((key) => !this.#setByHost.has(key));
      this.setAttributes(Object.fromEntries(undone.map((key) => [key, before[key]])));
    }
  }

  /**
   * @param {View} before
   * @param {View} view
   */
  #navigateByAddress(before, view) {
    if (!this.#announce(view)) {
      return;
    }
    const defaults = readView((key) => this.#element.getAttribute(key));
    const parameters = viewKeys.map((key) => [this.#nameOf(key), view[key] === defaults[key] ? null : view[key]]);
    // Back should not undo a search letter by letter.
    const replaces = Boolean(before.q && view.q) && isSameView({ ...before, q: view.q }, view);
    const closed = { [this.#nameOf('profile')]: null };
    writeParameters({ ...Object.fromEntries(parameters), ...closed }, { replaces }).then(this.#changed);
  }

  /** @param {View} view */
  #announce(view) {
    this.#chosen = view;
    this.#proposed = view;
    const isAllowed = emit(this.#element, 'social-navigate', { ...view });
    this.#proposed = undefined;
    return isAllowed;
  }

  /** @param {string} key */
  #nameOf(key) {
    return this.#element.getAttribute('history') + key;
  }
}
