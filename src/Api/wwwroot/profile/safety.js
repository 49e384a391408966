/** @import { Context } from '../element/context.js' */
/** @import { User } from '../store/shapes.js' */
/** @import { MenuItem } from './menu.js' */
import { chosen, confirmed } from '../common/questions.js';
import { askAndAct } from '../element/action-button.js';
import { userPath } from '../store/api.js';
import { settle } from '../store/relations.js';

const millisecondsPerHour = 3_600_000;
const hoursPerDay = 24;

/**
 * Muting and blocking, and for an admin suspending.
 * @param {Context} context
 * @param {User} user
 * @returns {MenuItem[]}
 */
export function safetyItems(context, user) {
  const { t, store } = context;
  const flags = user.viewer;
  const items = [];
  if (user.id === store.caller.id) {
    return [];
  }
  if (flags && !flags.blocking && !user.suspended) {
    const mute = flags.muting ? 'unmute' : 'mute';
    items.push({ label: t(`action.${mute}`), run: () => askAndAct(context, mute, [user]) });
    if (!flags.muting) {
      items.push({ label: t('muteFor'), run: () => muteForAWhile(context, user).catch(context.sayFailure) });
    }
    items.push({ label: t('action.block'), run: () => askAndAct(context, 'block', [user]), isGrave: true });
  }
  if (store.caller.isAdmin) {
    const run = () => toggleSuspension(context, user).catch(context.sayFailure);
    items.push({ label: t(user.suspended ? 'lift' : 'suspend'), run, isGrave: !user.suspended });
  }
  return items;
}

/**
 * @param {Context} context
 * @param {User} target
 */
async function muteForAWhile(context, target) {
  const { t, format, api, store } = context;
  const user = `@${target.handle}`;
  const lengths = [
    ...[1, 8].map((count) => ({ label: t('muteFor.hours', { count }), hours: count })),
    ...[1, 7, 30].map((count) => ({ label: t('muteFor.days', { count }), hours: count * hoursPerDay })),
  ];
  const length = await chosen(context, t('muteFor.ask', { user }), t('muteFor.text'), lengths);
  if (!length) {
    return;
  }
  const actor = store.caller.id ?? 'me';
  const until = new Date(Date.now() + length.hours * millisecondsPerHour).toISOString();
  await api.json('PUT', userPath(actor, `mutes/${encodeURIComponent(target.id)}`), { query: { until } });
  store.wrote([target.id]);
  settle(store, { actor, targets: [target.id], flags: { muting: true } });
  context.say(t('muteFor.done', { user, date: format.moment(until) }));
  context.emit('social-change', { action: 'mute', user: actor, target: target.id });
}

/**
 * @param {Context} context
 * @param {User} target
 */
async function toggleSuspension(context, target) {
  const { t, api, store } = context;
  const user = `@${target.handle}`;
  const suspended = !target.suspended;
  if (suspended && !(await confirmed(context, t('suspend.ask', { user }), t('suspend.text'), t('suspend')))) {
    return;
  }
  await api.json(suspended ? 'PUT' : 'DELETE', userPath(target.id, 'suspension'));
  store.wrote([target.id]);
  store.users.keep({ ...target, suspended }, store.users.clock);
  store.feeds.refresh(store.feeds.all());
  context.say(t(suspended ? 'suspend.done' : 'lift.done', { user }));
}
