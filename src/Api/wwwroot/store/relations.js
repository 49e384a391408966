/** @import { Flags } from './shapes.js' */
/** @import { Store } from './store.js' */

/**
 * What the flags between an actor and some targets have become.
 * @typedef {object} Change
 * @property {string} actor
 * @property {string[]} targets
 * @property {Partial<Flags>} flags As the actor sees them.
 */

/** @type {Record<keyof Flags, {ofActor: string, ofTarget?: string}>} The lists in which each flag is a row. */
const listsOfFlag = {
  following: { ofActor: 'following', ofTarget: 'followers' },
  followedBy: { ofActor: 'followers', ofTarget: 'following' },
  requested: { ofActor: 'sent', ofTarget: 'requests' },
  requestedBy: { ofActor: 'requests', ofTarget: 'sent' },
  blocking: { ofActor: 'blocks' },
  muting: { ofActor: 'mutes' },
};

/**
 * Sets the flags, and moves the counts by those that differ. The flags from before undo it.
 * @param {Store} store
 * @param {Change} change
 */
export function relate({ users, feeds, caller }, { actor, targets, flags }) {
  const isOwn = actor === caller.id;
  for (const target of targets) {
    for (const [flag, isSet] of entriesOf(flags)) {
      const { ofActor, ofTarget } = listsOfFlag[flag];
      // An admin has no flags for the user they act for, but has that user's list in front of them.
      const wasSet = isOwn
        ? users.get(target)?.viewer?.[flag]
        : feeds.of(actor, ofActor).some((feed) => feed.has(target));
      if (ofTarget && Boolean(wasSet) !== isSet) {
        users.shiftCount(actor, ofActor, isSet ? 1 : -1);
        users.shiftCount(target, ofTarget, isSet ? 1 : -1);
      }
    }
    if (isOwn) {
      users.setFlags(target, flags);
    }
  }
}

/**
 * Takes in a change that the server has made: flags, counts and the rows of every list.
 * @param {Store} store
 * @param {Change} change
 * @param {boolean} keepsRows The unfollowed stay in the actor's list, so that a slip can be undone.
 */
export function settle(store, change, keepsRows = false) {
  const { actor, targets, flags } = change;
  relate(store, change);
  for (const [flag, isSet] of entriesOf(flags)) {
    const { ofActor, ofTarget } = listsOfFlag[flag];
    const update = isSet ? addRows : removeRows;
    if (isSet || !keepsRows || flag !== 'following') {
      update(store, actor, ofActor, targets);
    }
    if (ofTarget) {
      targets.forEach((target) => update(store, target, ofTarget, [actor]));
    }
  }
  if (actor === store.caller.id) {
    updateAccess(store, change);
  }
  if ('following' in flags || 'followedBy' in flags) {
    [actor, ...targets].forEach((id) => store.users.doubted.add(id));
  }
}

/**
 * @param {Store} store
 * @param {Change} change
 */
function updateAccess({ users, feeds }, { targets, flags }) {
  if (flags.blocking) {
    const others = feeds.all().filter((feed) => feed.source.list !== 'blocks');
    others.forEach((feed) => feed.remove(new Set(targets)));
  }
  for (const target of targets) {
    const mayClose = 'blocking' in flags || (flags.following === false && users.get(target)?.private);
    feeds.refresh(feeds.of(target).filter((feed) => mayClose || (flags.following && feed.state === 'failed')));
  }
}

/**
 * Only the server knows where a new row belongs. A reader who is past the first page keeps their place instead.
 * @param {Store} store
 * @param {string} owner
 * @param {string} list
 * @param {string[]} ids
 */
function addRows({ feeds }, owner, list, ids) {
  feeds.refresh(feeds.of(owner, list).filter((feed) => feed.pages <= 1 && !ids.every((id) => feed.has(id))));
}

/**
 * @param {Store} store
 * @param {string} owner
 * @param {string} list
 * @param {string[]} ids
 */
function removeRows({ feeds }, owner, list, ids) {
  feeds.of(owner, list).forEach((feed) => feed.remove(new Set(ids)));
}

/** @param {Partial<Flags>} flags */
function entriesOf(flags) {
  return /** @type {[keyof Flags, boolean][]} */ (Object.entries(flags));
}
