/** @import { Child } from '../common/dom.js' */
/** @import { Context } from '../element/context.js' */
/** @import { Request } from '../list/profiles.js' */
/** @import { User } from '../store/shapes.js' */
/** @import { View } from '../types/social-followers.js' */
import { button, h } from '../common/dom.js';
import { failure, loading } from '../common/messages.js';
import { Modal } from '../common/modal.js';
import { avatar, handle, hue, name, picture } from '../common/person.js';
import { actionButton } from '../element/action-button.js';
import { followButton } from '../element/follow-button.js';
import { firstSections } from '../list/profiles.js';
import { noFilters } from '../list/view.js';
import { editButton } from '../owner/edit-button.js';
import { insights } from './insights.js';
import { Load } from './load.js';
import { Menu } from './menu.js';
import sheet from './profile.css' with { type: 'css' };
import { remoteNames, remoteSection } from './remote.js';
import { safetyItems } from './safety.js';
import { about, counts, fact, knownFollowers, links } from './sections.js';

/**
 * @typedef {object} Opening
 * @property {Request} first For the sections that show first. It has been on its way since the row was pressed.
 * @property {AbortSignal} signal Closes the pop-up.
 * @property {(change: Partial<View>) => void} navigate
 */

const tabs = /** @type {const} */ (['about', 'insights']);

/**
 * Opens at once from the summary, and fills as the sections come.
 * @param {Context} context
 * @param {Opening} opening
 * @returns {Promise<unknown>} Resolves when it has closed.
 */
export function showProfile(context, opening) {
  return new PopUp(context, opening).open();
}

class PopUp {
  /** @type {typeof tabs[number]} */
  #tab = 'about';
  /** @type {string[]} */
  #remoteNames = [];
  #context;
  #opening;
  #menu;
  /** @type {Modal} */
  #modal;
  /** @type {Record<'stored' | 'remote' | 'insights', Load>} */
  #loads;

  /**
   * @param {Context} context
   * @param {Opening} opening
   */
  constructor(context, opening) {
    const label = () => (this.#user ? context.t('profile.of', { name: this.#user.displayName }) : context.t('profile'));
    const load = () => new Load(context, opening.first.id, this.#modal.signal);
    this.#context = context;
    this.#opening = opening;
    this.#modal = new Modal(context, { label, view: () => this.#view(), sheet });
    this.#menu = new Menu(this.#modal);
    // Remote sections have a request of their own, so that a slow system does not hold back the rest.
    this.#loads = { stored: load(), remote: load(), insights: load() };
  }

  get #user() {
    return this.#context.store.users.get(this.#loads.stored.user?.id ?? this.#opening.first.id);
  }

  open() {
    const { store } = this.#context;
    const { element, signal } = this.#modal;
    element.className = 'profile';
    element.setAttribute('closedby', 'any');
    this.#opening.signal.addEventListener('abort', () => this.#modal.close(), { signal });
    // After a follow, a block or an edit, other sections may be visible.
    store.on('write', (ids) => ids.includes(this.#user?.id ?? '') && this.#reload(() => true), signal);
    store.on('recover', () => this.#retry(), signal);
    this.#loads.stored.start(firstSections(this.#context), this.#opening.first);
    this.#loadRemote();
    return this.#modal.open();
  }

  async #loadRemote() {
    this.#remoteNames = await remoteNames(this.#context.store);
    if (this.#remoteNames.length > 0) {
      this.#loads.remote.start(this.#remoteNames.join());
    }
  }

  #retry() {
    this.#reload((load) => Boolean(load.error));
  }

  /** @param {(load: Load) => boolean} isDue */
  #reload(isDue) {
    for (const load of Object.values(this.#loads).filter(isDue)) {
      load.again();
    }
  }

  #view() {
    const user = this.#user;
    if (!user) {
      return this.#whenLoaded(this.#loads.stored, () => null);
    }
    const { t } = this.#context;
    const bannerUrl = this.#loads.stored.user?.profile?.about?.bannerUrl;
    return [
      h('div', { class: 'banner', style: { '--hue': hue(user) } }, bannerUrl && picture(bannerUrl)),
      h(
        'div',
        { class: 'identity' },
        avatar(user),
        h('div', { class: 'buttons' }, this.#buttons(user)),
        h('div', { class: 'lines' }, h('h2', {}, name(t, user)), handle(t, user)),
      ),
      user.viewer?.blocking
        ? h('div', { class: 'sections' }, fact('private', t('profile.blocked')))
        : [this.#tabList(), this.#panel()],
    ];
  }

  /** @param {User} user */
  #buttons(user) {
    const context = this.#context;
    return [
      context.store.manages(user.id) && editButton(context, user.id),
      this.#menu.view(context.t('profile.more'), safetyItems(context, user)),
      user.viewer?.blocking ? actionButton(context, 'unblock', user) : followButton(context, user),
    ];
  }

  #tabList() {
    /** @param {KeyboardEvent} event */
    const keydown = ({ key }) => {
      if (key === 'ArrowLeft' || key === 'ArrowRight') {
        this.#select(this.#tab === 'about' ? 'insights' : 'about');
      }
    };
    const buttons = tabs.map((tab) =>
      button(this.#context.t(`profile.${tab}`), () => this.#select(tab), {
        class: 'tab',
        part: 'tab',
        role: 'tab',
        'aria-selected': String(tab === this.#tab),
        tabindex: tab === this.#tab ? 0 : -1,
      }),
    );
    return h('div', { class: 'tabs', role: 'tablist', keydown }, buttons);
  }

  /** @param {typeof tabs[number]} tab */
  #select(tab) {
    this.#tab = tab;
    if (tab === 'insights' && !this.#loads.insights.isStarted) {
      this.#loads.insights.start('insights');
    }
    this.#modal.draw();
    /** @type {HTMLElement} */ (this.#modal.element.querySelector('[aria-selected=true]')).focus();
  }

  #panel() {
    const context = this.#context;
    const content =
      this.#tab === 'about'
        ? this.#whenLoaded(this.#loads.stored, (user) => this.#about(user))
        : this.#whenLoaded(this.#loads.insights, (user) => insights(context, user));
    const label = context.t(`profile.${this.#tab}`);
    const attributes = { class: 'sections', role: 'tabpanel', 'aria-label': label, 'aria-live': 'polite', tabindex: 0 };
    return h('div', { key: this.#tab, ...attributes }, content);
  }

  /** @param {User} user */
  #about(user) {
    const context = this.#context;
    const { remote } = this.#loads;
    const openList = (/** @type {string} */ list) =>
      this.#opening.navigate({ user: user.id, list, sort: '', ...noFilters });
    // What hides the bio hides all these, so it is said once.
    if (user.omitted?.about === 'hidden') {
      return [fact('private', context.t('profile.private')), counts(context, user, openList)];
    }
    const remoteSections = (/** @type {User} */ answer) =>
      this.#remoteNames.map((section) => remoteSection(context, answer, section));
    return [
      about(context.t, user),
      links(context.t, user),
      counts(context, user, openList),
      user.id !== context.store.caller.id && knownFollowers(context, user),
      remote.isStarted && this.#whenLoaded(remote, remoteSections),
    ];
  }

  /**
   * @param {Load} load
   * @param {(user: User) => Child} view
   */
  #whenLoaded({ user, error }, view) {
    const { t } = this.#context;
    if (error) {
      return failure(t, error, () => this.#retry());
    }
    return user ? view(user) : loading(t);
  }
}
