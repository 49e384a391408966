/** @import { Child } from '../common/dom.js' */
/** @import { Identity } from '../store/identity.js' */
/** @import { Member } from '../store/session.js' */
/** @import { Strings } from '../types/social-followers.js' */
import base from '../common/base.css' with { type: 'css' };
import { render } from '../common/dom.js';
import { forgetCall, identify } from '../store/identity.js';
import { Store } from '../store/store.js';
import { Format } from '../text/format.js';
import { hasTable, loadTable, translator } from '../text/texts.js';
import { Context } from './context.js';
import { stopWaiting, whenSeen } from './sight.js';
import { langListeners, langOf } from './surroundings.js';

/**
 * What an element shows.
 * @typedef {object} Presenter
 * @property {() => void} update Starts loading what the attributes ask for, if it has not yet.
 * @property {() => Child} view
 * @property {() => void} [drawn] Called when the DOM matches the view.
 *
 * @typedef {object} Kind
 * @property {(context: Context) => Presenter} present
 * @property {CSSStyleSheet} sheet
 * @property {boolean} [isSmall] It needs no more than one user looked up.
 */

const scriptServer = new URL('..', import.meta.url).href;

/** What all the elements do alike: wait until they are seen, find their reader's store, and draw in a language. */
export class SocialElement extends HTMLElement {
  static observedAttributes = ['api', 'token', 'lang'];

  // Constructed sheets apply at once, and a host page's style-src does not stop them.
  #root = this.attachShadow({ mode: 'open' });
  /** @type {Member} */
  #member = { source: '', recheck: () => this.#signInSoon() };
  /** @type {Strings | undefined} */
  #strings;
  /** @type {{context: Context, presenter: Presenter} | undefined} */
  #shown;
  /** @type {'away' | 'waiting' | 'seen'} */
  #state = 'away';
  #signIns = 0;
  #isScheduled = false;
  #kind;

  /** @param {Kind} kind */
  constructor(kind) {
    super();
    this.#kind = kind;
    this.#root.adoptedStyleSheets = [base, kind.sheet];
    takeFromReact(this);
    takeEarly(this, 'token');
    takeEarly(this, 'strings');
  }

  /** The reader's JWT, or a function that gives one. */
  get token() {
    return this.#member.source;
  }

  set token(token) {
    this.#member.source = token ?? '';
    forgetCall(token);
    this.#signInSoon();
  }

  /** Texts that replace the built-in ones. */
  get strings() {
    return this.#strings;
  }

  set strings(strings) {
    this.#strings = strings ?? undefined;
    this.#redraw();
  }

  connectedCallback() {
    this.#redraw();
  }

  disconnectedCallback() {
    this.#redraw();
  }

  /**
   * @param {string} name
   * @param {string | null} before
   * @param {string | null} value
   */
  attributeChangedCallback(name, before, value) {
    if (name === 'token' && value !== null) {
      // React writes an attribute as long as the element is not defined. A token must not stay in the markup.
      this.removeAttribute(name);
      this.token = value;
    } else if (name === 'api' && value !== before) {
      this.#signInSoon();
    }
    this.#redraw();
  }

  // Deferred, so that all that changes together causes one load and one drawing, and moving the element causes none.
  #redraw = () => {
    if (!this.#isScheduled) {
      this.#isScheduled = true;
      queueMicrotask(() => {
        this.#isScheduled = false;
        this.#update();
      });
    }
  };

  #update() {
    if (!this.isConnected) {
      this.#state = 'away';
      stopWaiting(this);
      langListeners.delete(this.#redraw);
      this.#end();
    } else if (this.#state === 'away') {
      this.#state = 'waiting';
      langListeners.add(this.#redraw);
      whenSeen(this, Boolean(this.#kind.isSmall), () => {
        this.#state = 'seen';
        this.#signInSoon();
      });
    } else if (this.#shown) {
      this.#draw(this.#shown.context, this.#shown.presenter);
    }
  }

  async #signInSoon() {
    const signIn = ++this.#signIns;
    const isLatest = () => signIn === this.#signIns && this.#state === 'seen';
    await null;
    if (!isLatest()) {
      return;
    }
    const address = (this.getAttribute('api') ?? scriptServer).replace(/(\/api\/v1)?\/*$/, '/');
    const server = new URL(address, document.baseURI).href;
    const identity = await identify(server, this.#member.source).catch((error) => {
      reportError(error);
      return identify(server, '');
    });
    if (isLatest()) {
      this.#join(server, identity);
    }
  }

  /**
   * A new token of the same caller changes nothing that is shown. Anyone else, or another role, starts afresh.
   * @param {string} server
   * @param {Identity} identity
   */
  #join(server, { token, caller }) {
    const session = this.#shown?.context.store.session;
    if (session?.server !== server || session.caller.key !== caller.key) {
      this.#end();
      const context = new Context(this.#root, Store.of(server, caller), this.#redraw);
      this.#shown = { context, presenter: this.#kind.present(context) };
    }
    this.#shown?.context.store.session.join(this.#member, token);
    this.#redraw();
  }

  #end() {
    this.#shown?.context.store.session.leave(this.#member);
    this.#shown?.context.end();
    this.#shown = undefined;
    render(this.#root);
  }

  /**
   * @param {Context} context
   * @param {Presenter} presenter
   */
  #draw(context, presenter) {
    presenter.update();
    const lang = langOf(this);
    if (!hasTable(lang)) {
      loadTable(lang).then(this.#redraw);
      return;
    }
    context.t = translator(lang, this.#strings);
    context.format = Format.of(lang);
    render(this.#root, presenter.view());
    context.layers.forEach((draw) => draw());
    presenter.drawn?.();
  }
}

/**
 * What was set before the element was defined is a plain property, which would hide the setter.
 * @param {HTMLElement} element
 * @param {string} property
 */
export function takeEarly(element, property) {
  if (Object.hasOwn(element, property)) {
    const value = Reflect.get(element, property);
    Reflect.deleteProperty(element, property);
    Reflect.set(element, property, value);
  }
}

/**
 * Until an element is defined React can only write attributes, which hold no function and no object. It does keep the
 * props on the element, under a name that it does not promise.
 * @param {SocialElement} element
 */
function takeFromReact(element) {
  const props = Object.entries(element).find(([name]) => name.startsWith('__reactProps$'))?.[1];
  for (const property of ['token', 'strings']) {
    if (props?.[property]) {
      Reflect.set(element, property, props[property]);
    }
  }
}
