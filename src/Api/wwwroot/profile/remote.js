/** @import { Description } from '../common/dom.js' */
/** @import { Context } from '../element/context.js' */
/** @import { User } from '../store/shapes.js' */
/** @import { Store } from '../store/store.js' */
import { h } from '../common/dom.js';
import { omission } from './sections.js';

/**
 * The server's remote sections. None while it cannot be asked, since the rest of a profile works without them.
 * @param {Store} store
 */
export async function remoteNames(store) {
  const known = store.shared('remote sections', () => /** @type {{names?: string[]}} */ ({}));
  known.names ??= await fetch(new URL('page/settings.json', store.session.server))
    .then(async (response) => (await response.json()).remoteSections)
    .catch(() => undefined);
  return known.names ?? [];
}

/**
 * A section from another system. Its shape is unknown, so it is shown as plain names and values.
 * @param {Context} context
 * @param {User} user
 * @param {string} name
 */
export function remoteSection(context, user, name) {
  const sections = /** @type {Record<string, unknown>} */ (user.profile ?? {});
  const title = label(context, name);
  return (
    omission(context.t, user, name, title) ??
    h('div', { class: 'remote' }, h('h3', {}, title), value(context, sections[name]))
  );
}

/**
 * @param {Context} context
 * @param {unknown} json
 * @returns {Description}
 */
function value(context, json) {
  const members = json && typeof json === 'object' ? Object.entries(json) : [];
  if (members.length === 0) {
    return h('bdi', { class: 'value' }, plain(context, json));
  }
  const facts = members.map(([key, inner]) =>
    Array.isArray(json)
      ? value(context, inner)
      : h('div', { class: 'fact' }, h('bdi', {}, label(context, key)), value(context, inner)),
  );
  return h('div', { class: 'facts' }, facts);
}

/**
 * @param {Context} context
 * @param {unknown} json
 */
function plain({ t, format }, json) {
  switch (typeof json) {
    case 'number':
      return format.number(json);
    case 'boolean':
      return t(json ? 'value.yes' : 'value.no');
    case 'string':
      return json;
    default:
      return t('value.none');
  }
}

/**
 * @param {Context} context
 * @param {string} name Such as `lastPost` or `last_post`. The host page may have a text for it.
 */
function label({ t }, name) {
  const key = /** @type {const} */ (`remote.${name}`);
  const text = t(key);
  if (text !== key) {
    return text;
  }
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[_-]+/g, ' ')
    .toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}
