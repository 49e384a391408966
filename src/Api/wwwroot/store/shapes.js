/**
 * The API's answers, as far as the elements read them.
 *
 * @typedef {object} User
 * @property {string} id
 * @property {string} handle
 * @property {string} displayName
 * @property {string | null} avatarUrl
 * @property {boolean} verified
 * @property {boolean} private
 * @property {boolean} [suspended] Shown only to admins and to the user.
 * @property {Flags} [viewer] Absent unless the caller is a user.
 * @property {Profile} [profile]
 * @property {Record<string, 'hidden' | 'unavailable'>} [omitted]
 *
 * @typedef {{following: boolean, followedBy: boolean, requested: boolean, requestedBy: boolean,
 *   blocking: boolean, muting: boolean}} Flags
 * @typedef {User & {followedAt?: string, requestedAt?: string, blockedAt?: string, mutedAt?: string,
 *   mutedUntil?: string | null, reason?: string}} Row
 * @typedef {{items: Row[], nextCursor: string | null, total?: number, totalCapped?: boolean}} Page
 * @typedef {{bio: string, location: string | null, website: string | null,
 *   pronouns: string | null, bannerUrl: string | null}} About
 * @typedef {{label: string, url: string}} Link
 * @typedef {{mutuals: number, newFollowers: {date: string, count: number}[]}} Insights
 * @typedef {{type: 'followed' | 'unfollowed' | 'requested' | 'accepted', user: User, owner?: User}} LiveEvent
 *
 * @typedef {object} Profile
 * @property {About} [about]
 * @property {Link[]} [links]
 * @property {{followers: number, following: number}} [counts]
 * @property {{count?: number, items: User[]}} [knownFollowers]
 * @property {Insights} [insights]
 * @property {{listVisibility: string, hideCounts: boolean, discoverable: boolean}} [settings]
 */

export {};
