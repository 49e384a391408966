/** @import { Context } from '../element/context.js' */
/** @import { Insights, User } from '../store/shapes.js' */
import { h } from '../common/dom.js';
import { omission } from './sections.js';

/**
 * @param {Context} context
 * @param {User} user
 */
export function insights(context, user) {
  const { t, format } = context;
  if (!user.profile?.insights) {
    return omission(t, user, 'insights', t('profile.insights'));
  }
  const { mutuals, newFollowers } = user.profile.insights;
  const sum = newFollowers.reduce((total, one) => total + one.count, 0);
  /** @type {(value: number, label: string) => ReturnType<typeof h>} */
  const figure = (value, label) => h('p', { class: 'figure' }, h('strong', {}, format.number(value)), ' ', label);
  return h(
    'div',
    { class: 'about' },
    h(
      'div',
      { class: 'figures' },
      figure(sum, t('insights.new', { count: newFollowers.length })),
      figure(mutuals, t('insights.mutuals', { count: mutuals })),
    ),
    chart(context, newFollowers),
  );
}

/**
 * @param {Context} context
 * @param {Insights['newFollowers']} days
 */
function chart({ t, format }, days) {
  const best = days.reduce((most, one) => (one.count > most.count ? one : most));
  const summary = best.count
    ? t('insights.best', { date: format.day(best.date), count: best.count })
    : t('insights.none');
  const bars = days.map(({ date, count }, index) => {
    const height = 1.5 + (98 * count) / (best.count || 1);
    return h(
      'rect',
      { x: index * 12 + 1, y: 100 - height, width: 10, height, rx: 1.5, class: count === 0 && 'none' },
      h('title', {}, `${format.day(date)}: ${t('new.followers', { count })}`),
    );
  });
  const spoken = days.map(({ date, count }) => `${format.day(date)}: ${count}`).join(', ');
  const ends = [days[0], days[days.length - 1]].map(({ date }) => h('bdi', {}, format.day(date)));
  return h(
    'figure',
    { class: 'chart' },
    h('figcaption', {}, h('bdi', {}, summary)),
    h('svg', { viewBox: `0 0 ${days.length * 12} 100`, role: 'img', 'aria-label': spoken }, bars),
    h('div', { class: 'axis', 'aria-hidden': 'true' }, ends),
  );
}
