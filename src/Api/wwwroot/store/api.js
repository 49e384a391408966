/** @import { Work } from '../types/social-followers.js' */
/** @import { Session } from './session.js' */
/** @import { User } from './shapes.js' */
import { ApiError } from './errors.js';

/**
 * @typedef {object} Options
 * @property {Record<string, string>} [query] Empty values are left out.
 * @property {object} [body] A Blob is sent as it is, and anything else as JSON.
 * @property {Record<string, string>} [headers]
 * @property {AbortSignal} [signal]
 * @property {boolean} [isBackground] The reader did not ask for it, so it never makes them sign in.
 */

/** Calls the API for one element, which hears of its own requests. */
export class Api {
  #session;
  #base;
  #listener;

  /**
   * @param {Session} session
   * @param {{finished?: (work: Work) => void, expired?: () => void}} listener
   */
  constructor(session, listener = {}) {
    this.#session = session;
    this.#base = new URL('api/v1/', session.server);
    this.#listener = listener;
  }

  /**
   * @param {string} user An id or an @handle.
   * @param {string} include
   * @param {AbortSignal} [signal]
   * @returns {Promise<User>}
   */
  user(user, include, signal) {
    return this.json('GET', userPath(user), { query: { include }, signal });
  }

  /**
   * @template T
   * @param {string} method
   * @param {string} path
   * @param {Options} options
   * @returns {Promise<T>}
   */
  async json(method, path, options = {}) {
    const response = await this.open(method, path, options);
    const body = await response.blob().catch(() => unanswered(options.signal));
    const text = await body.text();
    this.#listener.finished?.({
      method,
      path: response.url.slice(this.#base.href.length),
      bytes: body.size,
      timing: response.headers.get('Server-Timing'),
    });
    // Whoever aborted has moved on, and must not get an answer that was already on its way.
    options.signal?.throwIfAborted();
    return JSON.parse(text || 'null');
  }

  /**
   * Returns a successful response with its body unread. A refused token is renewed once.
   * @param {string} method
   * @param {string} path
   * @param {Options} options
   */
  async open(method, path, options) {
    const token = await this.#session.token();
    let response = await this.#send(method, path, options, token);
    const renewed = response.status === 401 && token ? await this.#session.renew(token) : token;
    if (renewed !== token) {
      response = await this.#send(method, path, options, renewed);
    }
    if (response.ok) {
      return response;
    }

    const error = await errorOf(response);
    if (response.status !== 401 || !token) {
      throw error;
    }
    // Of many reads that fail together one is enough, but each press deserves an answer.
    if (!options.isBackground && (this.#session.noteRefusal() || method !== 'GET')) {
      this.#listener.expired?.();
    }
    throw new ApiError('expired', error.message);
  }

  /**
   * @param {string} method
   * @param {string} path
   * @param {Options} options
   * @param {string} token
   */
  #send(method, path, { query = {}, body, headers, signal }, token) {
    const url = new URL(path, this.#base);
    url.search = new URLSearchParams(Object.entries(query).filter(([, value]) => value)).toString();
    return fetch(url, {
      method,
      signal,
      credentials: 'omit',
      headers: { ...headers, ...(token && { Authorization: `Bearer ${token}` }) },
      body: !body || body instanceof Blob ? body : new Blob([JSON.stringify(body)], { type: 'application/json' }),
    }).catch(() => unanswered(signal));
  }
}

/**
 * @param {string} user
 * @param {string} [rest]
 */
export function userPath(user, rest) {
  return `users/${encodeURIComponent(user)}${rest ? `/${rest}` : ''}`;
}

/** @param {Response} response */
async function errorOf(response) {
  // A proxy's error page is not problem details.
  const problem = await response.json().catch(() => ({}));
  const code = (response.status < 500 && problem.code) || (response.status === 429 ? 'rate_limited' : 'unavailable');
  return new ApiError(code, problem.detail ?? response.statusText, Number(response.headers.get('Retry-After')) || 0);
}

/**
 * @param {AbortSignal} [signal]
 * @returns {never}
 */
function unanswered(signal) {
  signal?.throwIfAborted();
  throw new ApiError(navigator.onLine ? 'unreachable' : 'offline');
}
