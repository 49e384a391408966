const shownMilliseconds = 5000;
const settleMilliseconds = 50;

/** A short message that goes away by itself. It is a popover, so that no box of the host page clips it. */
export class Toast {
  #element = Object.assign(document.createElement('div'), { className: 'toast', role: 'status', popover: 'manual' });
  #timer = 0;
  #root;
  #signal;

  /**
   * @param {ShadowRoot} root
   * @param {AbortSignal} signal
   */
  constructor(root, signal) {
    this.#root = root;
    this.#signal = signal;
    signal.addEventListener('abort', () => this.#element.remove());
  }

  /** @param {string} text */
  say(text) {
    if (this.#signal.aborted || !this.#root.isConnected) {
      return;
    }
    // Everything outside a modal dialog is hidden from screen readers.
    const parent = [...this.#root.querySelectorAll('dialog[open]')].at(-1) ?? this.#root;
    this.#element.textContent = '';
    parent.append(this.#element);
    this.#element.showPopover();
    clearTimeout(this.#timer);
    // A live region speaks only what changes after it is in place.
    this.#timer = setTimeout(() => {
      this.#element.textContent = text;
      this.#timer = setTimeout(() => this.#element.remove(), shownMilliseconds);
    }, settleMilliseconds);
  }
}
