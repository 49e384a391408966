/** @import { Context } from '../element/context.js' */
/** @import { OwnerTools } from '../owner/tools.js' */
/** @import { Row } from '../store/shapes.js' */
/** @import { View } from '../types/social-followers.js' */
/** @import { Profiles } from './profiles.js' */
import { button, h } from '../common/dom.js';
import { failure, loading, notice } from '../common/messages.js';
import { person } from '../common/person.js';
import { followButton } from '../element/follow-button.js';
import { userPath } from '../store/api.js';
import { Feed } from '../store/feed.js';
import { Place } from './place.js';
import { isFiltered, kindOf, noFilters, queryOf } from './view.js';
import { VirtualList } from './virtual-list.js';

/**
 * What the screen around a list lends it.
 * @typedef {object} Parts
 * @property {Profiles} profiles
 * @property {OwnerTools} [tools]
 * @property {(change: Partial<View>) => void} navigate
 * @property {boolean} isBare
 */

/** One list under one sort and filter: its count, its rows, and how its loading stands. */
export class ListPanel {
  #life = new AbortController();
  #context;
  #kind;
  #list;
  #place;

  /**
   * @param {Context} context
   * @param {View} view
   * @param {boolean} isReturn The reader expects it as they left it.
   */
  constructor(context, view, isReturn) {
    const { store, api } = context;
    const signal = AbortSignal.any([this.#life.signal, context.signal]);
    const kind = kindOf(view);
    const query = queryOf(view);
    const key = JSON.stringify([view.user, kind.name, query]);
    const source = {
      list: kind.name,
      owner: view.user,
      path: (/** @type {string} */ owner) => userPath(owner, kind.path),
      query,
      isCounted: kind.isPublic && !isFiltered(view),
    };
    this.shown = view;
    this.feed = (isReturn && store.feeds.recall(key)) || new Feed(store, api, source);
    this.feed.api = api;
    this.#context = context;
    this.#kind = kind;
    this.#place = new Place(context, this.feed, { key, isReturn, signal });
    this.#list = new VirtualList(context, (end, isNearEnd) => this.#moved(end, isNearEnd), signal);
    store.feeds.show(key, this.feed, signal);
    store.on('recover', () => this.retry(), signal);
    if (this.feed.pages === 0) {
      this.feed.more();
    }
  }

  /** @param {string} id */
  belongTo(id) {
    this.feed.belongTo(id);
  }

  stop() {
    this.#life.abort();
  }

  retry() {
    if (this.feed.state === 'failed') {
      this.feed.more();
    }
  }

  /** @param {Parts} parts */
  view(parts) {
    const { t } = this.#context;
    const { rows, state, totalCapped } = this.feed;
    const total = this.#total();
    const knownSize = totalCapped ? undefined : total;
    const size = state === 'ended' ? rows.length : (knownSize ?? -1);
    return [
      !parts.isBare &&
        h(
          'div',
          { class: 'bar', part: 'bar' },
          h('bdi', { class: 'count', part: 'count', role: 'status' }, this.#totalText(total)),
          h('div', { class: 'buttons wrap' }, parts.tools?.listButtons(this.feed, this.shown)),
        ),
      this.#list.view({ rows, size, label: t(`tab.${this.#kind.name}`), row: (row) => this.#row(row, parts) }),
      h('div', { class: 'foot', role: 'status' }, this.#footer(parts)),
    ];
  }

  drawn() {
    this.#place.restore();
    this.#list.drawn();
  }

  /**
   * @param {number} end
   * @param {boolean} isNearEnd
   */
  #moved(end, isNearEnd) {
    this.#place.note(end);
    if (isNearEnd && this.feed.state === 'idle') {
      this.feed.more();
    }
  }

  #total() {
    const { store, api } = this.#context;
    const { rows, total, totalCapped, ownerId, source } = this.feed;
    if (total === undefined || ownerId === undefined || totalCapped) {
      return total;
    }
    if (source.isCounted) {
      return store.count(api, ownerId, source.list);
    }
    // The unfollowed keep their rows, but do not count.
    const isOwnFollowing = ownerId === store.caller.id && source.list === 'following';
    const unfollowed = isOwnFollowing ? rows.filter(({ id }) => !store.users.get(id)?.viewer?.following) : [];
    return total - unfollowed.length;
  }

  /** @param {number | undefined} count */
  #totalText(count) {
    const { t } = this.#context;
    const total = count !== undefined && t(this.#kind.total, { count });
    return total && this.feed.totalCapped ? t('list.over', { total }) : total;
  }

  /** @param {Parts} parts */
  #footer({ navigate, isBare, tools }) {
    const { t } = this.#context;
    const { rows, state, error } = this.feed;
    if (error) {
      return failure(t, error, () => this.retry());
    }
    if (state !== 'ended') {
      return loading(t);
    }
    if (rows.length > 0) {
      return !isBare && h('p', { class: 'end-of-list' }, t('list.end'));
    }
    if (isFiltered(this.shown)) {
      const clear = !isBare && button(t('list.clear'), () => navigate(noFilters));
      return notice('search', t('list.noMatch'), t('list.noMatch.text'), clear);
    }
    const wayOut = !isBare && tools?.suggestionsButton(this.#kind, navigate);
    return notice('people', t(`empty.${this.#kind.name}`), t('empty.text'), wayOut);
  }

  /**
   * @param {Row} loaded
   * @param {Parts} parts
   */
  #row(loaded, { profiles, tools }) {
    const context = this.#context;
    const row = context.store.users.latest(loaded);
    const content = person(context.t, row, timeOf(context, row));
    const buttons = [this.#kind.isPublic && followButton(context, row), tools?.rowButtons(row, this.#kind)];
    return (
      tools?.selectable(this.feed, row, content) ?? [
        profiles.control(row, content),
        h('div', { class: 'buttons' }, buttons),
      ]
    );
  }
}

/**
 * @param {Context} context
 * @param {Row} row
 */
function timeOf({ t, format }, row) {
  const datetime = row.mutedUntil ?? row.followedAt ?? row.requestedAt ?? row.blockedAt ?? row.mutedAt;
  if (!datetime) {
    return null;
  }
  let text = format.date(datetime);
  if (row.mutedUntil) {
    text = t('row.until', { date: format.moment(datetime) });
  } else if (row.followedAt) {
    text = t('row.followed', { date: text });
  }
  return h('time', { datetime, part: 'time', dir: 'auto' }, text);
}
