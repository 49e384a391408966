/** @import { Token } from '../types/social-followers.js' */
/** @import { Caller } from './identity.js' */
import { ApiError } from './errors.js';
import { expiryOf, identify } from './identity.js';

/**
 * An element, as its session knows it.
 * @typedef {object} Member
 * @property {Token} source Its `token` property.
 * @property {() => void} recheck Makes it find out anew who its reader is.
 */

/** One caller's current token at one server. It never takes a token of anyone else. */
export class Session {
  /** @type {Set<Member>} */
  members = new Set();

  #token = '';
  #renewAt = Infinity;
  #wasRefused = false;
  /** @type {Promise<void> | undefined} */
  #renewal;
  #renewed;

  /**
   * @param {string} server
   * @param {Caller} caller
   * @param {() => void} renewed
   */
  constructor(server, caller, renewed = () => {}) {
    this.server = server;
    this.caller = caller;
    this.#renewed = renewed;
  }

  /**
   * @param {Member} member
   * @param {string} token One that an element brings along late does not replace a later one.
   */
  join(member, token) {
    const isLate = this.members.size > 0 && !this.members.has(member);
    this.members.add(member);
    if (!isLate || expiryOf(token) >= expiryOf(this.#token)) {
      this.use(token);
    }
  }

  /** @param {Member} member */
  leave(member) {
    this.members.delete(member);
  }

  /** @param {string} token */
  use(token) {
    // If a token is old on arrival, this device's clock may be wrong, so the server is left to judge.
    const expiry = expiryOf(token);
    this.#renewAt = expiry > Date.now() ? expiry : Infinity;
    if (token !== this.#token) {
      this.#token = token;
      this.#wasRefused = false;
      this.#renewed();
    }
  }

  /** The token to send now. */
  async token() {
    return Date.now() < this.#renewAt ? this.#token : this.renew(this.#token);
  }

  /**
   * Asks the host page's function, once for all the requests that need it.
   * @param {string} old
   * @returns {Promise<string>} The old token, if there is no other.
   */
  async renew(old) {
    if (old === this.#token) {
      this.#renewal ??= this.#ask().finally(() => (this.#renewal = undefined));
      await this.#renewal;
    }
    return this.#token;
  }

  /** Notes that the server refused the token, and says whether that is news. */
  noteRefusal() {
    const isNews = !this.#wasRefused;
    this.#wasRefused = true;
    return isNews;
  }

  async #ask() {
    const askable = [...this.members].filter(({ source }) => typeof source === 'function');
    const identity = askable.length > 0 && (await identify(this.server, askable[0].source).catch(() => null));
    if (!identity) {
      return;
    }
    if (identity.caller.key !== this.caller.key) {
      askable.forEach((member) => member.recheck());
      throw new ApiError('expired');
    }
    this.use(identity.token);
  }
}
