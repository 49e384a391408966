/** @import { Flags, User } from '../store/shapes.js' */
/** @import { Key, Translate } from '../text/texts.js' */
/** @import { Action } from '../types/social-followers.js' */
/** @import { Context } from './context.js' */
import { userPath } from '../store/api.js';
import { relate, settle } from '../store/relations.js';
import { english } from '../text/en.js';

/**
 * @typedef {object} Manner
 * @property {string} [actor] An admin acts for a list's owner.
 * @property {boolean} [isToggle] By the follow button: it shows at once, and is undone if it is refused.
 */

/** @type {Record<string, Partial<Flags>>} By the API's outcome, or by the action where that is `done`. */
const results = {
  following: { following: true, requested: false },
  requested: { following: false, requested: true },
  unfollow: { following: false, requested: false },
  removeFollower: { followedBy: false },
  accept: { followedBy: true, requestedBy: false },
  reject: { requestedBy: false },
  block: { blocking: true, following: false, followedBy: false, requested: false, requestedBy: false },
  unblock: { blocking: false },
  mute: { muting: true },
  unmute: { muting: false },
};

/** @type {Record<string, Partial<Flags>>} What a refusal shows to be so. */
const lessons = {
  request_not_found: { requestedBy: false },
  blocked: results.block,
};

const mostInBatch = 1000;

/**
 * Follows, blocks and the rest. Never rejects: the reader is told what went wrong.
 * @param {Context} context
 * @param {Action} action
 * @param {User[]} users
 * @param {Manner} manner
 */
export async function act(context, action, users, manner = {}) {
  const { store } = context;
  const { actions, pressed } = store;
  if (manner.isToggle) {
    pressed.set(users[0].id, likelyFlags(action, users[0]));
    store.tell('change');
  }
  const earlier = users.map(({ id }) => actions.get(id));
  const run = async () => {
    // Two actions on one user must reach the server in the order of the presses.
    await Promise.all(earlier);
    for (let start = 0; start < users.length; start += mostInBatch) {
      await send(context, action, users.slice(start, start + mostInBatch), manner);
    }
  };
  const running = run().catch(context.sayFailure);
  users.forEach(({ id }) => actions.set(id, running));
  await running;
  for (const { id } of users.filter(({ id }) => actions.get(id) === running)) {
    actions.delete(id);
    pressed.delete(id);
  }
  store.tell('change');
}

/**
 * @param {Translate} t
 * @param {User[]} users
 */
export function who(t, users) {
  return users.length === 1 ? `@${users[0].handle}` : t('accounts', { count: users.length });
}

/**
 * @param {Translate} t
 * @param {string} outcome A refusal's code.
 */
export function reasonOf(t, outcome) {
  const key = `reason.${outcome}`;
  return key in english ? t(/** @type {Key} */ (key)) : outcome;
}

/**
 * @param {Context} context
 * @param {Action} action
 * @param {User[]} users
 * @param {Manner} manner
 */
async function send(context, action, users, { actor = context.store.caller.id ?? 'me', isToggle = false }) {
  const { store, api } = context;
  const ids = users.map(({ id }) => id);
  const undo = isToggle ? anticipate(context, action, store.users.latest(users[0]), actor) : undefined;
  /** @type {{items: {outcome: string}[]}} */
  let answer;
  try {
    answer = await api.json('POST', userPath(actor, 'relationships'), { body: { action, users: ids } });
  } finally {
    undo?.();
  }

  const outcomes = answer.items.map(({ outcome }) => (outcome === 'done' ? action : outcome));
  for (const outcome of new Set(outcomes)) {
    const targets = ids.filter((_, index) => outcomes[index] === outcome);
    if (outcome === 'user_not_found') {
      store.feeds.all().forEach((feed) => feed.remove(new Set(targets)));
      store.users.doubted.add(actor);
    } else {
      settle(store, { actor, targets, flags: results[outcome] ?? lessons[outcome] ?? {} }, isToggle);
    }
  }
  store.wrote([actor, ...ids]);
  report(context, action, users, outcomes, isToggle);
  for (const target of ids.filter((_, index) => outcomes[index] in results)) {
    context.emit('social-change', { action, user: actor, target });
  }
}

/**
 * Shows what a follow or an unfollow will most likely do.
 * @param {Context} context
 * @param {Action} action
 * @param {User} user
 * @param {string} actor
 * @returns {() => void} Takes it back.
 */
function anticipate({ store }, action, user, actor) {
  const { following = false, requested = false } = user.viewer ?? {};
  const targets = [user.id];
  const release = store.users.hold([actor, user.id]);
  relate(store, { actor, targets, flags: likelyFlags(action, user) });
  store.tell('change');
  return () => {
    relate(store, { actor, targets, flags: { following, requested } });
    release();
    store.tell('change');
  };
}

/**
 * @param {Action} action A follow or an unfollow.
 * @param {User} user
 */
function likelyFlags(action, user) {
  if (action !== 'follow') {
    return results.unfollow;
  }
  return user.private && !user.viewer?.following ? results.requested : results.following;
}

/**
 * @param {Context} context
 * @param {Action} action
 * @param {User[]} users
 * @param {string[]} outcomes
 * @param {boolean} isToggle Its button says that it worked.
 */
function report(context, action, users, outcomes, isToggle) {
  const { t } = context;
  const done = users.filter((_, index) => outcomes[index] in results);
  const refused = users.filter((_, index) => !(outcomes[index] in results));
  const refusal = outcomes.find((outcome) => !(outcome in results));
  const sentences = [];
  if (done.length > 0 && !isToggle && action !== 'follow') {
    sentences.push(t(`done.${action}`, { user: who(t, done) }));
  }
  if (refusal) {
    sentences.push(t('refused', { user: who(t, refused), reason: reasonOf(t, refusal) }));
  }
  if (sentences.length > 0) {
    context.say(sentences.join(' '));
  }
}
