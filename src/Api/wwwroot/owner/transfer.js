/** @import { Context } from '../element/context.js' */
/** @import { Translate } from '../text/texts.js' */
/** @import { View } from '../types/social-followers.js' */
import { button, h } from '../common/dom.js';
import { Modal } from '../common/modal.js';
import { reasonOf } from '../element/actions.js';
import { kindOf, queryOf } from '../list/view.js';
import { userPath } from '../store/api.js';

/** @typedef {{line: number, user: string, outcome: string}} Outcome */

/**
 * Downloads the list as it is filtered now. A link could not carry the token, so the file is fetched first.
 * @param {Context} context
 * @param {string} owner
 * @param {View} view
 */
export function exportButton(context, owner, view) {
  const { t, api, store } = context;
  const list = kindOf(view).path;
  const download = async () => {
    context.say(t('export.busy'));
    const response = await api.open('GET', userPath(owner, `${list}/export`), { query: queryOf(view) });
    const link = document.createElement('a');
    link.href = URL.createObjectURL(await response.blob());
    link.download = `${store.users.get(owner)?.handle}-${list}.csv`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  };
  return button(t('export'), () => download().catch(context.sayFailure), { class: 'button small' });
}

/**
 * Follows the accounts in a file, and reports every row that it could not.
 * @param {Context} context
 * @param {string} owner
 */
export function importButton(context, owner) {
  const choose = () => {
    const input = document.createElement('input');
    input.type = 'file';
    input.addEventListener('change', () => {
      if (input.files?.[0]) {
        upload(context, owner, input.files[0]).catch(context.sayFailure);
      }
    });
    input.click();
  };
  return button(context.t('import'), choose, { class: 'button small', title: context.t('import.hint') });
}

/**
 * @param {Context} context
 * @param {string} owner
 * @param {File} body
 */
async function upload(context, owner, body) {
  const { api, store } = context;
  context.say(context.t('import.busy'));
  /** @type {{items: Outcome[]}} */
  const { items } = await api.json('POST', userPath(owner, 'following/import'), { body });
  store.wrote([owner]);
  store.users.doubted.add(owner);
  store.feeds.refresh(store.feeds.of(owner));
  rereadImported(context, items);
  new Modal(context, { label: () => context.t('import.done'), view: () => report(context.t, items) }).open();
}

/**
 * Asks again about the users on this page whom the file may have named, so that their buttons and counts agree.
 * @param {Context} context
 * @param {Outcome[]} items A row names someone by an id, a handle, or an address with a handle in it.
 */
function rereadImported({ api, store }, items) {
  const done = items.filter(({ outcome }) => outcome === 'following' || outcome === 'requested');
  const names = new Set(done.flatMap(({ user }) => [user, ...user.toLowerCase().split(/[@/]/)]));
  const named = store.users.all().filter(({ id, handle }) => names.has(id) || names.has(handle.toLowerCase()));
  for (const { id } of named) {
    store.lookups.find(api, id, { withCounts: true, isBackground: true }).catch(() => {});
  }
}

/**
 * @param {Translate} t
 * @param {Outcome[]} items
 */
function report(t, items) {
  const following = items.filter(({ outcome }) => outcome === 'following').length;
  const requested = items.filter(({ outcome }) => outcome === 'requested').length;
  const refused = items.filter(({ outcome }) => outcome !== 'following' && outcome !== 'requested');
  const lines = refused.map(({ line, user, outcome }) => {
    const reason = outcome === 'user_not_found' ? t('reason.unknown') : reasonOf(t, outcome);
    return h('p', {}, t('import.line', { line, user, reason }));
  });
  return h(
    'div',
    { class: 'sheet' },
    h('h2', {}, t('import.done')),
    h('p', {}, t('import.summary', { count: items.length, following, requested, refused: refused.length })),
    h('div', { class: 'refused' }, lines),
  );
}
