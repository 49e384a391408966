/** @import { Child } from '../common/dom.js' */
/** @import { Context } from '../element/context.js' */
/** @import { Row } from '../store/shapes.js' */
import { h } from '../common/dom.js';
import { ancestry } from '../element/surroundings.js';

const spareRows = 15;
const rowsAheadOfReader = 30;

/** @type {Partial<Record<string, number>>} */
const stepOfKey = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, Home: -Infinity, End: Infinity };

/**
 * Keeps only the rows near the viewport in the DOM. All rows are equally high, so the style sheet places each from its
 * index. The list has no scroll bar of its own: it works inside whatever scrolls around it.
 */
export class VirtualList {
  /** @type {Row[]} */
  #rows = [];
  /** The rows in the viewport. */
  #range = { first: 0, end: 0 };
  /** @type {number | undefined} The row that the focus is on its way to. */
  #aim;
  #context;
  #moved;

  /**
   * @param {Context} context
   * @param {(end: number, isNearEnd: boolean) => void} moved Told how many rows reach to the viewport's lower edge.
   * @param {AbortSignal} signal
   */
  constructor(context, moved, signal) {
    this.#context = context;
    this.#moved = moved;
    const measure = () => this.#measure();
    // Scroll events neither bubble nor leave a shadow tree, so each tree around the list is listened to.
    for (const element of ancestry(context.element)) {
      element.getRootNode().addEventListener('scroll', measure, { capture: true, passive: true, signal });
    }
    addEventListener('resize', measure, { signal });
    const observer = new IntersectionObserver(measure);
    observer.observe(context.element);
    signal.addEventListener('abort', () => observer.disconnect());
  }

  /**
   * @param {{rows: Row[], size: number, label: string, row: (row: Row) => Child}} list `size` is the length of the
   *   whole list, or -1. Of a row's content, `.person` takes the focus.
   */
  view({ rows, size, label, row }) {
    this.#rows = rows;
    const items = this.#indexes().map((index) => {
      const { id } = rows[index];
      const place = { style: { '--index': String(index) }, 'aria-posinset': index + 1, 'aria-setsize': size };
      const attributes = { key: id, class: 'row', part: 'row', role: 'listitem', 'data-id': id, ...place };
      return h('div', attributes, row(rows[index]));
    });
    const attributes = {
      class: 'rows',
      role: 'list',
      'aria-label': label,
      style: { '--count': String(rows.length) },
      keydown: (/** @type {KeyboardEvent} */ event) => this.#onKey(event),
    };
    return h('div', attributes, h('div', { class: 'ruler' }), items);
  }

  drawn() {
    if (this.#aim !== undefined) {
      const row = this.#context.root.querySelector(`[aria-posinset="${this.#aim + 1}"]`);
      this.#aim = undefined;
      /** @type {HTMLElement | null | undefined} */ (row?.querySelector('.person'))?.focus();
    }
    this.#measure();
  }

  /** In order, which the DOM keeps too, for Tab and for screen readers. The focused row stays wherever it is. */
  #indexes() {
    const indexes = new Set([this.#focusedIndex(), this.#aim ?? -1]);
    const end = Math.min(this.#rows.length, this.#range.end + spareRows);
    for (let index = this.#range.first - spareRows; index < end; index++) {
      indexes.add(index);
    }
    return [...indexes].filter((index) => index in this.#rows).sort((one, other) => one - other);
  }

  #measure() {
    const ruler = this.#context.root.querySelector('.ruler')?.getBoundingClientRect();
    if (!ruler?.height) {
      return;
    }
    const first = Math.max(0, Math.floor(-ruler.top / ruler.height));
    const end = Math.max(0, Math.ceil((innerHeight - ruler.top) / ruler.height));
    if (first !== this.#range.first || end !== this.#range.end) {
      this.#range = { first, end };
      this.#context.redraw();
    }
    this.#moved(end, end + rowsAheadOfReader >= this.#rows.length);
  }

  #focusedIndex() {
    const id = this.#context.root.activeElement?.closest('.row')?.getAttribute('data-id');
    return id ? this.#rows.findIndex((row) => row.id === id) : -1;
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const step = stepOfKey[event.key];
    if (step && !event.altKey && !event.metaKey) {
      event.preventDefault();
      this.#aim = Math.max(0, Math.min(this.#focusedIndex() + step, this.#rows.length - 1));
      this.#context.redraw();
    }
  }
}
