/** @import { Token } from '../types/social-followers.js' */

/**
 * Who a token's holder is. It only decides what is shown and shared; the server checks every call.
 * @typedef {{id?: string, isAdmin: boolean, key: string}} Caller Two with the same key may see the same.
 * @typedef {{token: string, caller: Caller}} Identity
 */

// What differs between two tokens of one sign-in.
const passingClaims = ['exp', 'iat', 'nbf', 'jti'];

/** @type {WeakMap<object, Promise<string | null | undefined>>} */
const runningCalls = new WeakMap();
/** @type {Map<string, Promise<Caller>>} By server and claims. */
const answers = new Map();

/**
 * Gets the token, and finds out whose it is. Rejects if the host page's function does.
 * @param {string} server
 * @param {Token} source
 * @returns {Promise<Identity>}
 */
export async function identify(server, source) {
  const token = (typeof source === 'function' ? await call(source) : source) ?? '';
  if (!token) {
    return { token, caller: callerOf(undefined, false) };
  }
  const claims = readPart(token, 1);
  const claimed = callerOf(claims.sub, String(claims.scope).split(/[ ,]/).includes('social:admin'));
  if (readPart(token, 0).alg === 'HS256') {
    return { token, caller: claimed };
  }

  // For a provider's token, the server's settings decide which claims count.
  const key = JSON.stringify([server, Object.entries(claims).filter(([name]) => !passingClaims.includes(name))]);
  const answer = answers.get(key) ?? ask(server, token);
  answers.set(key, answer);
  try {
    return { token, caller: await answer };
  } catch {
    // A guess, so it shares nothing with a token of other claims.
    answers.delete(key);
    return { token, caller: { ...claimed, key } };
  }
}

/**
 * @param {string} token
 * @returns {number} In milliseconds, as `Date.now()` is.
 */
export function expiryOf(token) {
  return (readPart(token, 1).exp ?? Infinity) * 1000;
}

/** @param {Token} source It has been set anew, so a call of it that is still running may be for the last user. */
export function forgetCall(source) {
  if (typeof source === 'function') {
    runningCalls.delete(source);
  }
}

/**
 * Elements that ask together share one call. Its answer is not kept, since the next may be for another user.
 * @param {Extract<Token, Function>} source
 */
function call(source) {
  const running = runningCalls.get(source) ?? Promise.resolve(source()).finally(() => runningCalls.delete(source));
  runningCalls.set(source, running);
  return running;
}

/**
 * @param {string} server
 * @param {string} token
 */
async function ask(server, token) {
  const headers = { Authorization: `Bearer ${token}` };
  const response = await fetch(new URL('page/caller', server), { headers, credentials: 'omit' });
  if (!response.ok) {
    throw new Error(response.statusText);
  }
  const { id, isAdmin } = await response.json();
  return callerOf(id ?? undefined, isAdmin);
}

/**
 * @param {string | undefined} id
 * @param {boolean} isAdmin
 * @returns {Caller}
 */
function callerOf(id, isAdmin) {
  return { id, isAdmin, key: JSON.stringify([id, isAdmin]) };
}

/**
 * @param {string} token
 * @param {0 | 1} part The header or the claims.
 * @returns {{alg?: string, sub?: string, scope?: string | string[], exp?: number}}
 */
function readPart(token, part) {
  try {
    return JSON.parse(atob(token.split('.')[part].replaceAll('-', '+').replaceAll('_', '/'))) ?? {};
  } catch {
    return {};
  }
}
