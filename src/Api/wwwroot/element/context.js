/** @import { Store } from '../store/store.js' */
/** @import { Translate } from '../text/texts.js' */
import { failureLine } from '../common/messages.js';
import { PartError } from '../common/parts.js';
import { Api } from '../store/api.js';
import { ApiError } from '../store/errors.js';
import { Format } from '../text/format.js';
import { translator } from '../text/texts.js';
import { Toast } from './toast.js';

/** What the parts of one element share, for as long as it shows one store. */
export class Context {
  /** @type {Translate} */
  t = translator('en');
  format = Format.of('en');
  /** @type {Set<() => void>} Open dialogs, which are drawn whenever the element is. */
  layers = new Set();

  #life = new AbortController();
  #toast;

  /**
   * @param {ShadowRoot} root
   * @param {Store} store
   * @param {() => void} redraw Asks for the element to be drawn again, before the browser next paints.
   */
  constructor(root, store, redraw) {
    this.root = root;
    this.element = root.host;
    this.store = store;
    this.redraw = redraw;
    this.signal = this.#life.signal;
    this.api = new Api(store.session, {
      finished: (work) => this.emit('social-request', work),
      expired: () => this.emit('social-sign-in', { reason: 'expired' }),
    });
    this.#toast = new Toast(root, this.signal);
    store.on('change', redraw, this.signal);
  }

  /** @param {string} name */
  attribute(name) {
    return this.element.getAttribute(name)?.trim() ?? '';
  }

  /**
   * @param {string} type
   * @param {unknown} detail
   */
  emit(type, detail) {
    return emit(this.element, type, detail);
  }

  /** @param {string} text A short message. */
  say(text) {
    this.#toast.say(text);
  }

  /** @param {unknown} error */
  sayFailure = (error) => {
    if (!(error instanceof ApiError || error instanceof PartError)) {
      reportError(error);
    }
    this.say(failureLine(this.t, error));
  };

  askToSignIn() {
    if (this.emit('social-sign-in', { reason: 'anonymous' })) {
      this.say(this.t('signInToFollow'));
    }
  }

  end() {
    this.#life.abort();
  }
}

/**
 * @param {Element} element
 * @param {string} type
 * @param {unknown} detail
 * @returns {boolean} False if the host page cancelled it.
 */
export function emit(element, type, detail) {
  return element.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true, cancelable: true }));
}
