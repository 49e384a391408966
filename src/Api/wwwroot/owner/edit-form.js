/** @import { Attributes } from '../common/dom.js' */
/** @import { Modal } from '../common/modal.js' */
/** @import { Link, User } from '../store/shapes.js' */
/** @import { Translate } from '../text/texts.js' */
/** @import { Refusal } from './refusals.js' */
import { button, h } from '../common/dom.js';
import { icon } from '../common/icons.js';
import { valueOf } from '../common/typing.js';

/** @typedef {'displayName' | 'handle' | 'avatarUrl' | typeof aboutFields[number]} TextField */

const aboutFields = /** @type {const} */ (['bio', 'location', 'pronouns', 'website', 'bannerUrl']);
const audiences = /** @type {const} */ (['everyone', 'followers', 'owner']);
const mostLinks = 20;

/** The fields of a profile, and the draft that is in them. */
export class EditForm {
  /** @type {Refusal | undefined} */
  #refusal;
  #linksAdded = 0;
  #modal;
  #draft;
  #before;

  /**
   * @param {User} user
   * @param {Modal} modal
   */
  constructor({ displayName, handle, avatarUrl, profile, ...user }, modal) {
    this.#modal = modal;
    this.#draft = {
      displayName,
      handle,
      avatarUrl,
      ...profile?.about,
      ...profile?.settings,
      private: user.private,
      links: (profile?.links ?? []).map((link) => ({ ...link, key: this.#linksAdded++ })),
    };
    this.#before = this.#values();
  }

  get isChanged() {
    return Object.keys(this.patch()).length > 0;
  }

  /**
   * Only what was changed, so that an edit made elsewhere meanwhile is not undone.
   * @returns {Record<string, unknown>}
   */
  patch() {
    const changed = Object.entries(this.#values()).filter(
      ([name, value]) => JSON.stringify(value) !== JSON.stringify(this.#before[name]),
    );
    const about = changed.filter(([name]) => isAbout(name));
    const others = Object.fromEntries(changed.filter(([name]) => !isAbout(name)));
    return about.length > 0 ? { ...others, about: Object.fromEntries(about) } : others;
  }

  /** @param {Refusal} refusal */
  refuse(refusal) {
    this.#refusal = refusal;
    this.#modal.draw();
    this.#focus('[aria-invalid]');
  }

  /**
   * @param {Translate} t
   * @param {() => void} save
   */
  view(t, save) {
    /** @param {SubmitEvent} event */
    const submit = (event) => {
      event.preventDefault();
      save();
    };
    const cancel = button(t('cancel'), () => this.#modal.requestClose());
    // The server's rules are the only ones, and their words are in the element's language.
    return h(
      'form',
      { class: 'fields', novalidate: true, submit },
      h('div', { class: 'pair' }, this.#text(t, 'displayName'), this.#text(t, 'handle')),
      this.#text(t, 'bio'),
      h('div', { class: 'pair' }, this.#text(t, 'location'), this.#text(t, 'pronouns')),
      this.#text(t, 'website', 'url'),
      h('div', { class: 'pair' }, this.#text(t, 'avatarUrl', 'url'), this.#text(t, 'bannerUrl', 'url')),
      this.#links(t),
      this.#privacy(t),
      this.#problemAt(undefined),
      h(
        'div',
        { class: 'buttons end' },
        cancel,
        h('button', { class: 'button primary', part: 'button' }, t('edit.save')),
      ),
    );
  }

  /** @returns {Record<string, unknown>} An empty field is null, which puts it back to its default. */
  #values() {
    const { links, ...fields } = this.#draft;
    const tidied = Object.entries(fields).map(([name, value]) => [
      name,
      typeof value === 'string' ? value.trim() || null : value,
    ]);
    return { ...Object.fromEntries(tidied), links: links.map(({ label, url }) => ({ label, url: url.trim() })) };
  }

  /**
   * @param {Translate} t
   * @param {TextField} name
   */
  #text(t, name, type = 'text') {
    const path = isAbout(name) ? `about.${name}` : name;
    const value = this.#draft[name] ?? '';
    const attributes = this.#field(path, (text) => (this.#draft[name] = text));
    const field =
      name === 'bio' ? h('textarea', { ...attributes, rows: 3 }, value) : h('input', { ...attributes, type, value });
    return h('div', { class: 'field' }, h('label', {}, t(`edit.${name}`), field), this.#problemAt(path));
  }

  /** @param {Translate} t */
  #links(t) {
    const { links } = this.#draft;
    const add = () => {
      links.push({ label: '', url: '', key: this.#linksAdded++ });
      this.#modal.draw();
      this.#focus(`[name="links[${links.length - 1}].label"]`);
    };
    const more = button(t('edit.link.add'), add, { class: 'button small', disabled: links.length >= mostLinks });
    const rows = links.map((link, index) => this.#link(t, link, index));
    return h('fieldset', { class: 'fields' }, h('legend', {}, t('edit.links')), rows, h('div', {}, more));
  }

  /**
   * @param {Translate} t
   * @param {Link & {key: number}} link
   * @param {number} index
   */
  #link(t, link, index) {
    /** @param {'label' | 'url'} name */
    const input = (name) =>
      h('input', {
        ...this.#field(`links[${index}].${name}`, (text) => (link[name] = text)),
        type: name === 'url' ? 'url' : 'text',
        value: link[name],
        placeholder: name === 'url' ? 'https://' : t('edit.link.label'),
        'aria-label': t(`edit.link.${name}`),
      });
    const remove = () => {
      this.#draft.links.splice(index, 1);
      this.#refusal = undefined;
      this.#modal.draw();
    };
    return h(
      'div',
      { key: link.key, class: 'link-fields' },
      input('label'),
      input('url'),
      button(icon('close'), remove, { class: 'button round', 'aria-label': t('edit.link.remove') }),
      this.#problemAt(`links[${index}].label`) || this.#problemAt(`links[${index}].url`),
    );
  }

  /** @param {Translate} t */
  #privacy(t) {
    const options = audiences.map((value) =>
      h('option', { value, selected: value === this.#draft.listVisibility }, t(`edit.lists.${value}`)),
    );
    const change = (/** @type {Event} */ event) => (this.#draft.listVisibility = valueOf(event));
    return h(
      'fieldset',
      { class: 'fields' },
      h('legend', {}, t('edit.privacy')),
      this.#check(t, 'private'),
      this.#check(t, 'hideCounts'),
      this.#check(t, 'discoverable'),
      h('label', {}, t('edit.lists'), h('select', { change }, options)),
    );
  }

  /**
   * @param {Translate} t
   * @param {'private' | 'hideCounts' | 'discoverable'} name
   */
  #check(t, name) {
    /** @param {{target: HTMLInputElement}} event */
    const change = ({ target }) => (this.#draft[name] = target.checked);
    return h(
      'label',
      { class: 'check' },
      h('input', { type: 'checkbox', checked: this.#draft[name], change }),
      h('span', {}, t(`edit.${name}`), h('small', {}, t(`edit.${name}.text`))),
    );
  }

  /**
   * @param {string} path
   * @param {(text: string) => void} write
   * @returns {Attributes}
   */
  #field(path, write) {
    const isRefused = this.#refusal?.field === path;
    /** @param {Event} event */
    const input = (event) => {
      write(valueOf(event));
      if (isRefused) {
        this.#refusal = undefined;
        this.#modal.draw();
      }
    };
    return {
      name: path,
      dir: 'auto',
      'aria-invalid': isRefused && 'true',
      'aria-describedby': isRefused && 'problem',
      input,
    };
  }

  /** @param {string | undefined} path None stands for the form as a whole. */
  #problemAt(path) {
    const refusal = this.#refusal;
    return (
      refusal && refusal.field === path && h('p', { id: 'problem', class: 'problem', role: 'alert' }, refusal.text)
    );
  }

  /** @param {string} selector */
  #focus(selector) {
    /** @type {HTMLElement | null} */ (this.#modal.element.querySelector(selector))?.focus();
  }
}

/** @param {string} name */
function isAbout(name) {
  return aboutFields.some((field) => field === name);
}
