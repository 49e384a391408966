/** @import { Context } from '../element/context.js' */
/** @import { OwnerTools } from '../owner/tools.js' */
/** @import { User } from '../store/shapes.js' */
/** @import { View } from '../types/social-followers.js' */
/** @import { Route } from './route.js' */
/** @import { ListKind } from './view.js' */
import { button, h } from '../common/dom.js';
import { failure, loading } from '../common/messages.js';
import { person } from '../common/person.js';
import { followButton } from '../element/follow-button.js';
import { Subject } from '../element/subject.js';
import { LazySuggestions } from './lazy-suggestions.js';
import { ListPanel } from './list-panel.js';
import { Profiles } from './profiles.js';
import { Toolbar } from './toolbar.js';
import { isSameView, isSuggestions, kindOf, lists, noFilters } from './view.js';

/** A user's lists as one caller sees them: the owner, the tabs, the toolbar and the current list. */
export class Screen {
  /** @type {ListPanel | LazySuggestions | undefined} */
  #panel;
  /** @type {OwnerTools | undefined} */
  #tools;
  /** @type {{id: string, life: AbortController} | undefined} The owner whose tools have been asked for. */
  #managed;
  /** The reader came here by a control that is now gone. */
  #takesFocus = false;
  #context;
  #route;
  #owner;
  #profiles;
  #toolbar;

  /**
   * @param {Context} context
   * @param {Route} route
   */
  constructor(context, route) {
    this.#context = context;
    this.#route = route;
    this.#owner = new Subject(context);
    this.#profiles = new Profiles(context, route);
    this.#toolbar = new Toolbar(context, route.navigate);
    route.watch(context.redraw, context.signal);
  }

  update() {
    const { view } = this.#route;
    if (!this.#panel || !isSameView(view, this.#panel.shown)) {
      this.#open(view);
    }
    if (this.#owner.id !== undefined) {
      this.#panel?.belongTo(this.#owner.id);
    }
    // Suggestions alone show nothing of the owner's tools, and need no event stream.
    const needsTools = !isSuggestions(view) || !this.#context.element.hasAttribute('bare');
    this.#manage(needsTools ? this.#owner.id : undefined);
    this.#profiles.update();
  }

  view() {
    const { t, element } = this.#context;
    const isBare = element.hasAttribute('bare');
    const attributes = { class: isBare ? 'card bare' : 'card', part: 'card', 'aria-label': t('lists'), tabindex: -1 };
    return this.#panel && h('section', attributes, this.#content(this.#panel, isBare));
  }

  drawn() {
    const { root, element } = this.#context;
    this.#panel?.drawn();
    if (this.#takesFocus && this.#owner.user) {
      this.#takesFocus = false;
      const first = root.querySelector('.head .person') ?? root.querySelector('.card');
      /** @type {HTMLElement | null} */ (first)?.focus({ preventScroll: true });
      if (element.getBoundingClientRect().top < 0) {
        element.scrollIntoView();
      }
    }
  }

  /** @param {View} view */
  #open(view) {
    const cause = this.#route.arrive(view);
    const isReturn = cause === 'history';
    this.#takesFocus = cause === 'reader' && view.user !== this.#panel?.shown.user;
    this.#panel?.stop();
    this.#owner.name(view.user, { maxAge: isReturn ? Infinity : 0 });
    const Panel = isSuggestions(view) ? LazySuggestions : ListPanel;
    this.#panel = view.user ? new Panel(this.#context, view, isReturn) : undefined;
    if (!this.#tools) {
      // Their code may have failed to load, so it is asked for again.
      this.#manage(undefined);
    } else if (!isReturn && this.#owner.id === this.#managed?.id) {
      this.#tools.opened(view);
    }
  }

  /** @param {string | undefined} id The owner's tools are loaded only for a reader who can use them. */
  async #manage(id) {
    if (id === this.#managed?.id) {
      return;
    }
    this.#managed?.life.abort();
    this.#managed = undefined;
    this.#tools = undefined;
    const context = this.#context;
    if (id === undefined || !context.store.manages(id)) {
      return;
    }
    this.#managed = { id, life: new AbortController() };
    const signal = AbortSignal.any([this.#managed.life.signal, context.signal]);
    const part = await import('../owner/tools.js').catch(context.sayFailure);
    if (part && !signal.aborted) {
      this.#tools = new part.OwnerTools(context, id, (list) => this.#showNewest(list), signal);
      context.redraw();
    }
  }

  /** @param {string} list */
  #showNewest(list) {
    const { view } = this.#route;
    const newest = { ...view, list, sort: '', ...noFilters };
    if (this.#panel instanceof ListPanel && kindOf(view).name === list && isSameView({ ...view, list }, newest)) {
      this.#panel.feed.refresh();
    } else {
      this.#route.navigate(newest);
    }
    this.#context.root.querySelector('.head')?.scrollIntoView({ block: 'end' });
  }

  /**
   * @param {ListPanel | LazySuggestions} panel
   * @param {boolean} isBare
   */
  #content(panel, isBare) {
    const { t } = this.#context;
    const { user: owner, error } = this.#owner;
    if (!owner) {
      const retry = () => {
        this.#owner.load();
        panel.retry();
      };
      return error ? h('div', { key: 'failure', role: 'alert' }, failure(t, error, retry)) : loading(t);
    }
    const parts = { profiles: this.#profiles, tools: this.#tools, navigate: this.#route.navigate, isBare };
    return [
      !isBare && [this.#head(owner), this.#tabs(owner, panel.shown)],
      !isBare && !isSuggestions(panel.shown) && this.#toolbar.view(panel.shown),
      !isBare && this.#tools?.news(),
      panel.view(parts),
    ];
  }

  /** @param {User} owner */
  #head(owner) {
    const context = this.#context;
    return h(
      'div',
      { class: 'head', part: 'head' },
      this.#profiles.control(owner, person(context.t, owner)),
      context.store.manages(owner.id) ? this.#tools?.editButton() : followButton(context, owner),
    );
  }

  /**
   * @param {User} owner
   * @param {View} view
   */
  #tabs(owner, view) {
    const { t, store } = this.#context;
    const offered = lists.filter((kind) => kind.isPublic || store.manages(owner.id));
    const tabs = offered.map((kind) => this.#tab(kind, kind === kindOf(view)));
    return h('nav', { class: 'tabs', part: 'tabs', 'aria-label': t('tabs') }, tabs);
  }

  /**
   * @param {ListKind} kind
   * @param {boolean} isCurrent
   */
  #tab({ name }, isCurrent) {
    const label = this.#context.t(`tab.${name}`);
    const badge = name === 'requests' && this.#tools?.badge();
    const tab = button(label, () => this.#route.navigate({ list: name, ...noFilters }), {
      class: 'tab',
      part: 'tab',
      'aria-current': isCurrent && 'true',
      'aria-describedby': badge && String(badge.attributes.id),
    });
    return h('span', { class: 'tab-place' }, tab, badge);
  }
}
