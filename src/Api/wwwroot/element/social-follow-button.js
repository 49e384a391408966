/** @import { Context } from './context.js' */
import { button, h } from '../common/dom.js';
import { failureLine } from '../common/messages.js';
import { hasCode } from '../store/errors.js';
import { followButton } from './follow-button.js';
import sheet from './small.css' with { type: 'css' };
import { SocialElement } from './social-element.js';
import { recentMilliseconds, Subject } from './subject.js';

/** `<social-follow-button user="42">` */
export class SocialFollowButton extends SocialElement {
  static observedAttributes = [...SocialElement.observedAttributes, 'user'];

  constructor() {
    super({ present, sheet, isSmall: true });
  }
}

/** @param {Context} context */
function present(context) {
  const subject = new Subject(context);
  const update = () => subject.name(context.attribute('user'), { maxAge: recentMilliseconds });
  const view = () => {
    const { t } = context;
    const { user, error } = subject;
    if (user) {
      return followButton(context, user);
    }
    if (!error) {
      return h('span', { class: 'button follow placeholder' }, t('button.follow'));
    }
    const isFinal = hasCode(error, 'user_not_found', 'unauthenticated');
    return !isFinal && button(t('retry'), () => subject.load(), { title: failureLine(t, error) });
  };
  return { update, view };
}
