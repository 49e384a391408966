import { h } from '../common/dom.js';

/** A short message that goes away by itself. */
export class Toast {
  #element = h('div', { class: 'toast', role: 'status' });
  #timer = 0;
  #root;

  /** @param {ShadowRoot} root */
  constructor(root) {
    this.#root = root;
  }

  /** @param {string} text */
  say(text) {
    // Everything outside a modal dialog is hidden from screen readers.
    const parent = [...this.#root.querySelectorAll('dialog[open]')].at(-1) ?? this.#root;
    this.#element.textContent = '';
    parent.append(this.#element);
    clearTimeout(this.#timer);
    // A live region speaks only what changes after it is in place.
    this.#timer = setTimeout(() => {
      this.#element.textContent = text;
      this.#timer = setTimeout(() => this.#element.remove(), 5000);
    }, 50);
  }
}
