/** @import { Child } from '../common/dom.js' */
/** @import { IconName } from '../common/icons.js' */
/** @import { Context } from '../element/context.js' */
/** @import { User } from '../store/shapes.js' */
/** @import { Translate } from '../text/texts.js' */
import { button, h } from '../common/dom.js';
import { icon } from '../common/icons.js';
import { avatar } from '../common/person.js';
import { outward, withLinks } from './outward.js';

/**
 * @param {IconName} picture
 * @param {Child} content
 */
export function fact(picture, content) {
  return h('p', { class: 'fact' }, icon(picture), h('bdi', {}, content));
}

/**
 * Says why a section is missing. Nothing when it is there, or was not asked for.
 * @param {Translate} t
 * @param {User} user
 * @param {string} name
 * @param {string} section What the reader calls it.
 */
export function omission(t, user, name, section) {
  const reason = user.omitted?.[name];
  return reason && fact(reason === 'hidden' ? 'private' : 'warning', t(`profile.${reason}`, { section }));
}

/**
 * @param {Translate} t
 * @param {User} user
 */
export function about(t, user) {
  if (!user.profile?.about) {
    return omission(t, user, 'about', t('profile.about'));
  }
  const { bio, location, pronouns, website } = user.profile.about;
  return h(
    'div',
    { class: 'about' },
    bio
      ? h('p', { class: 'bio', dir: 'auto' }, withLinks(bio))
      : h('p', { class: 'fact' }, h('bdi', {}, t('profile.noBio'))),
    h(
      'div',
      { class: 'facts' },
      pronouns && h('bdi', { class: 'fact' }, pronouns),
      location && fact('place', location),
      website && fact('link', outward(website, website.replace(/^https?:\/\//i, ''))),
    ),
  );
}

/**
 * @param {Translate} t
 * @param {User} user
 */
export function links(t, user) {
  const all = user.profile?.links;
  if (!all?.length) {
    return omission(t, user, 'links', t('edit.links'));
  }
  // The host stands beside the label, which its writer could make look like any address.
  const items = all.map(({ label, url }) => outward(url, h('bdi', {}, label), h('small', {}, URL.parse(url)?.host)));
  return h('div', { class: 'links' }, items);
}

/**
 * @param {Context} context
 * @param {User} user
 * @param {(list: string) => void} open
 */
export function counts({ t, format, store }, user, open) {
  /** @param {'followers' | 'following'} list */
  const figure = (list) => {
    const count = store.users.count(user.id, list);
    const number = count !== undefined && h('strong', {}, format.number(count));
    const label = t(`profile.${list}`, { count: count ?? 0 });
    return button([number, ' ', label], () => open(list), { class: 'figure', part: 'figure' });
  };
  return h(
    'div',
    { class: 'about' },
    h('div', { class: 'figures' }, figure('followers'), figure('following')),
    omission(t, user, 'counts', t('profile.counts')),
  );
}

/**
 * Nothing if the lists are hidden, which those say themselves.
 * @param {Context} context
 * @param {User} user
 */
export function knownFollowers({ t }, user) {
  const known = user.profile?.knownFollowers;
  if (!known?.items.length) {
    return known && h('p', { class: 'fact' }, h('bdi', {}, t('known.none')));
  }
  const count = (known.count ?? 0) - known.items.length;
  const names = known.items.flatMap(({ displayName }, index) => [index > 0 && ', ', h('bdi', {}, displayName)]);
  // The placeholder is left in the sentence, to be replaced by elements.
  const [before, after] = t(count > 0 ? 'known.more' : 'known', { count }).split('{names}');
  return h(
    'div',
    { class: 'known' },
    h('span', { class: 'faces' }, known.items.map(avatar)),
    h('p', {}, h('bdi', {}, before, names, after)),
  );
}
