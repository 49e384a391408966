/** @import { Child } from '../common/dom.js' */
/** @import { Context } from '../element/context.js' */
/** @import { ListKind } from '../list/view.js' */
/** @import { Feed } from '../store/feed.js' */
/** @import { LiveEvent, Row } from '../store/shapes.js' */
/** @import { View } from '../types/social-followers.js' */
import { button, h } from '../common/dom.js';
import { actionButton, askAndAct } from '../element/action-button.js';
import { isFiltered, kindOf } from '../list/view.js';
import { editButton } from './edit-button.js';
import { News } from './news.js';
import { RequestCount } from './request-count.js';
import { Stream } from './stream.js';
import { exportButton, importButton } from './transfer.js';

/** All that a list has only for its owner, or an admin. */
export class OwnerTools {
  /** @type {{feed: Feed, ids: Set<string>} | undefined} */
  #selection;
  #context;
  #owner;
  #news;
  #requests;

  /**
   * @param {Context} context
   * @param {string} owner
   * @param {(list: string) => void} showNewest
   * @param {AbortSignal} signal
   */
  constructor(context, owner, showNewest, signal) {
    this.#context = context;
    this.#owner = owner;
    this.#news = new News(context, showNewest);
    this.#requests = RequestCount.of(context.store, owner);
    this.#requests.watch(context.api, signal);
    Stream.of(context.store).watch({ api: context.api, owner, heard: (event) => this.#hear(event) }, signal);
  }

  /** @param {View} view It is being loaded from its top. */
  opened(view) {
    const { name } = kindOf(view);
    if (!isFiltered(view) && !view.sort) {
      this.#news.clear(name);
    }
    if (name === 'requests') {
      // A request that was withdrawn sends no event.
      this.#requests.refresh(this.#context.api);
    }
  }

  news() {
    return this.#news.view();
  }

  badge() {
    return this.#requests.view(this.#context);
  }

  editButton() {
    return editButton(this.#context, this.#owner);
  }

  /**
   * A way in for an owner who follows nobody.
   * @param {ListKind} kind Of the list that is empty.
   * @param {(change: Partial<View>) => void} navigate
   */
  suggestionsButton({ name }, navigate) {
    const open = () => navigate({ list: 'suggestions' });
    return name === 'following' && button(this.#context.t('suggestions.open'), open, { class: 'button primary' });
  }

  /**
   * @param {Feed} feed
   * @param {View} view
   */
  listButtons(feed, view) {
    const context = this.#context;
    const kind = kindOf(view);
    const ids = this.#selectedIn(feed);
    const toggle = () => {
      this.#selection = ids ? undefined : { feed, ids: new Set() };
      context.redraw();
    };
    const label = context.t(ids ? 'select.done' : 'select');
    return [
      !ids && kind.name === 'following' && importButton(context, this.#owner),
      !ids && kind.isPublic && exportButton(context, this.#owner, view),
      ids && this.#selectionButtons(feed, kind, ids),
      (feed.rows.length > 0 || Boolean(ids)) && button(label, toggle, { class: 'button small' }),
    ];
  }

  /**
   * @param {Row} row
   * @param {ListKind} kind In the list of those whom the owner follows, the follow button does the job.
   */
  rowButtons(row, { name, actions }) {
    return name !== 'following' && actions.map((action) => actionButton(this.#context, action, row, this.#owner));
  }

  /**
   * The row as a check box. None unless the owner is selecting.
   * @param {Feed} feed
   * @param {Row} row
   * @param {Child} content
   */
  selectable(feed, { id }, content) {
    const ids = this.#selectedIn(feed);
    if (!ids) {
      return undefined;
    }
    const change = () => {
      if (!ids.delete(id)) {
        ids.add(id);
      }
      this.#context.redraw();
    };
    const box = h('input', { type: 'checkbox', checked: ids.has(id), change });
    return h('label', { class: 'person', part: 'person' }, box, content);
  }

  /** @param {LiveEvent} event */
  #hear(event) {
    this.#news.add(event);
    if (event.type === 'requested' || event.type === 'followed') {
      this.#requests.refresh(this.#context.api);
    }
  }

  /** @param {Feed} feed */
  #selectedIn(feed) {
    return this.#selection?.feed === feed ? this.#selection.ids : undefined;
  }

  /**
   * @param {Feed} feed
   * @param {ListKind} kind
   * @param {Set<string>} ids
   */
  #selectionButtons(feed, kind, ids) {
    const context = this.#context;
    const { t } = context;
    const rows = feed.rows.filter(({ id }) => ids.has(id));
    return kind.actions.map((action) => {
      const label = t('button.many', { action: t(`action.${action}`), count: rows.length });
      const attributes = { class: 'button small primary', disabled: rows.length === 0 };
      return button(label, () => askAndAct(context, action, rows, this.#owner), attributes);
    });
  }
}
