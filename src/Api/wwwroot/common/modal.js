/** @import { Translate } from '../text/texts.js' */
/** @import { Child } from './dom.js' */
import { button, render } from './dom.js';
import { markFocus } from './focus.js';
import { icon } from './icons.js';
import sheet from './modal.css' with { type: 'css' };

/**
 * Where a dialog opens.
 * @typedef {object} Surface
 * @property {ShadowRoot | HTMLElement} root
 * @property {Translate} t
 * @property {Set<() => void>} [layers] Are drawn again whenever the surface is.
 * @property {AbortSignal} [signal] Closes its dialogs.
 */

/**
 * @typedef {object} Content
 * @property {() => string} label
 * @property {() => Child} view
 * @property {CSSStyleSheet} [sheet]
 * @property {() => Promise<boolean>} [mayClose] Asked when the reader wants to close it.
 */

/** A modal dialog, which removes itself when it closes. Escape and the close button close it. */
export class Modal {
  element = document.createElement('dialog');

  #life = new AbortController();
  #returnFocus;
  #surface;
  #content;

  /**
   * @param {Surface} surface
   * @param {Content} content
   */
  constructor(surface, content) {
    this.#surface = surface;
    this.#content = content;
    this.#returnFocus = markFocus(surface.root);
  }

  /** Aborted when it has closed. */
  get signal() {
    return this.#life.signal;
  }

  /** @returns {Promise<string>} When it has closed, the value of the button that closed it. */
  open() {
    const { root, layers, signal } = this.#surface;
    const { element } = this;
    // What an earlier reader was waiting for is not shown to the next.
    if (signal?.aborted) {
      return Promise.resolve('');
    }
    adopt(root, [sheet, this.#content.sheet ?? sheet]);
    element.part.add('dialog');
    element.addEventListener('close', () => this.close());
    element.addEventListener('cancel', (event) => this.#askFirst(event));
    // A browser lets a page refuse only one `cancel` in a row.
    element.addEventListener('keydown', (event) => event.key === 'Escape' && this.#askFirst(event));
    signal?.addEventListener('abort', () => this.close(), { signal: this.signal });
    layers?.add(this.draw);
    this.draw();
    root.append(element);
    element.showModal();
    return new Promise((resolve) => this.signal.addEventListener('abort', () => resolve(element.returnValue)));
  }

  draw = () => {
    const close = button(icon('close'), () => this.requestClose(), {
      class: 'button close',
      'aria-label': this.#surface.t('close'),
    });
    this.element.ariaLabel = this.#content.label();
    render(this.element, close, this.#content.view());
  };

  async requestClose() {
    if (!this.#content.mayClose || (await this.#content.mayClose())) {
      this.close();
    }
  }

  close() {
    if (this.signal.aborted) {
      return;
    }
    this.#surface.layers?.delete(this.draw);
    this.element.close();
    this.element.remove();
    this.#returnFocus();
    this.#life.abort();
  }

  /** @param {Event} event */
  #askFirst(event) {
    if (this.#content.mayClose && event.cancelable) {
      event.preventDefault();
      this.requestClose();
    }
  }
}

/**
 * @param {Node} root
 * @param {CSSStyleSheet[]} sheets
 */
function adopt(root, sheets) {
  const tree = /** @type {Document | ShadowRoot} */ (root.getRootNode());
  tree.adoptedStyleSheets = [...new Set([...tree.adoptedStyleSheets, ...sheets])];
}
