/** @import { Modal } from '../common/modal.js' */
import { button, h } from '../common/dom.js';
import { icon } from '../common/icons.js';

/** @typedef {{label: string, run: () => unknown, isGrave?: boolean}} MenuItem */

/** A button that opens a short list of commands. The arrow keys, Home and End move in it, and Escape closes it. */
export class Menu {
  #isOpen = false;
  #modal;

  /** @param {Modal} modal The dialog that it is in. */
  constructor(modal) {
    this.#modal = modal;
  }

  /**
   * @param {string} label
   * @param {MenuItem[]} items
   */
  view(label, items) {
    const opener = button(icon('more'), () => this.#show(!this.#isOpen), {
      class: 'button round',
      'aria-label': label,
      'aria-haspopup': 'menu',
      'aria-expanded': String(this.#isOpen),
    });
    const attributes = {
      class: 'more',
      keydown: (/** @type {KeyboardEvent} */ event) => this.#onKey(event),
      focusout: (/** @type {FocusEvent} */ event) => this.#onLeave(event),
      // Safari gives a pressed button no focus, and the menu would close before the click.
      mousedown: (/** @type {MouseEvent} */ event) => event.preventDefault(),
    };
    const commands = items.map((item) => this.#command(item));
    const menu = this.#isOpen && h('div', { class: 'menu', part: 'menu', role: 'menu', 'aria-label': label }, commands);
    return items.length > 0 && h('div', attributes, opener, menu);
  }

  /** @param {MenuItem} item */
  #command({ label, run, isGrave }) {
    const click = () => {
      this.#show(false);
      run();
    };
    return button(h('bdi', {}, label), click, {
      class: isGrave && 'grave',
      part: 'menu-item',
      role: 'menuitem',
      tabindex: -1,
    });
  }

  /** @param {boolean} isOpen */
  #show(isOpen) {
    this.#find('[aria-haspopup=menu]')[0].focus();
    this.#isOpen = isOpen;
    this.#modal.draw();
    this.#find('[role=menuitem]').at(0)?.focus();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (!this.#isOpen) {
      return;
    }
    const items = this.#find('[role=menuitem]');
    const at = items.findIndex((item) => item === event.target);
    const next = { ArrowDown: (at + 1) % items.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (next !== undefined) {
      event.preventDefault();
      items.at(next)?.focus();
    } else if (event.key === 'Escape') {
      // Or the dialog would close too.
      event.preventDefault();
      this.#show(false);
    }
  }

  /** @param {FocusEvent} event */
  #onLeave({ relatedTarget }) {
    if (this.#isOpen && !(relatedTarget instanceof Element && relatedTarget.closest('.more'))) {
      this.#isOpen = false;
      // Not while the focus is moving, which drawing would disturb.
      setTimeout(this.#modal.draw);
    }
  }

  /** @param {string} selector */
  #find(selector) {
    return /** @type {HTMLElement[]} */ ([...this.#modal.element.querySelectorAll(selector)]);
  }
}
