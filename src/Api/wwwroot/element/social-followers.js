/** @import { View } from '../types/social-followers.js' */
import sheet from '../list/list.css' with { type: 'css' };
import { Route } from '../list/route.js';
import { Screen } from '../list/screen.js';
import { viewKeys } from '../list/view.js';
import { SocialElement, takeEarly } from './social-element.js';

/** `<social-followers user="42">`: a user's lists, with profile pop-ups. */
export class SocialFollowers extends SocialElement {
  static observedAttributes = [...SocialElement.observedAttributes, ...viewKeys, 'bare', 'history', 'profile-url'];

  #route = new Route(this);

  constructor() {
    super({ present: (context) => new Screen(context, this.#route), sheet });
    takeEarly(this, 'view');
  }

  /** @returns {View} */
  get view() {
    return this.#route.view;
  }

  /** @param {Partial<View>} change Sets these attributes, and removes those that are empty. */
  set view(change) {
    this.#route.setAttributes(change);
  }

  /**
   * @param {string} name
   * @param {string | null} before
   * @param {string | null} value
   */
  attributeChangedCallback(name, before, value) {
    this.#route.noteAttribute(name);
    super.attributeChangedCallback(name, before, value);
  }
}
