/** @import { Context } from './context.js' */
import { h } from '../common/dom.js';
import sheet from './small.css' with { type: 'css' };
import { SocialElement } from './social-element.js';
import { recentMilliseconds, Subject } from './subject.js';

/** `<social-count user="42" list="following">`. It is empty while the count is hidden or not known. */
export class SocialCount extends SocialElement {
  static observedAttributes = [...SocialElement.observedAttributes, 'user', 'list', 'bare'];

  constructor() {
    super({ present, sheet, isSmall: true });
  }
}

/** @param {Context} context */
function present(context) {
  const subject = new Subject(context);
  const update = () => subject.name(context.attribute('user'), { withCounts: true, maxAge: recentMilliseconds });
  const view = () => {
    const { t, format, store, api, element } = context;
    const list = context.attribute('list').toLowerCase() === 'following' ? 'following' : 'followers';
    const count = subject.id === undefined ? undefined : store.count(api, subject.id, list);
    if (count === undefined) {
      return null;
    }
    const number = format.number(count);
    const text = element.hasAttribute('bare') ? number : t(`count.${list}`, { count });
    const [before, ...after] = text.split(number);
    const figure = after.length > 0 && h('span', { part: 'number' }, number);
    return h('bdi', { part: 'count' }, before, figure, after.join(number));
  };
  return { update, view };
}
