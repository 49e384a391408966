/** @import { Api } from '../store/api.js' */
/** @import { LiveEvent } from '../store/shapes.js' */
/** @import { Store } from '../store/store.js' */
import { userPath } from '../store/api.js';
import { ApiError, hasCode } from '../store/errors.js';

/** @typedef {{api: Api, owner: string, heard: (event: LiveEvent) => void}} Watcher */

const shortestPauseSeconds = 1;
const longestPauseSeconds = 30;
const recountMilliseconds = 1000;

/**
 * The page's one connection for events, which resumes after any break. Not an EventSource, which cannot send a token.
 * A hidden tab lets go of it, since a browser allows only six to one server.
 */
export class Stream {
  /** @type {Set<Watcher>} */
  #watchers = new Set();
  /** @type {Set<string>} Whose counts events have changed in the last moment. */
  #recounted = new Set();
  #connection = new AbortController();
  #path = '';
  #position = '';
  #store;

  /** @param {Store} store */
  constructor(store) {
    this.#store = store;
  }

  /** @param {Store} store */
  static of(store) {
    return store.shared('stream', () => new Stream(store));
  }

  /**
   * @param {Watcher} watcher
   * @param {AbortSignal} signal
   */
  watch(watcher, signal) {
    this.#watchers.add(watcher);
    queueMicrotask(() => this.#adjust());
    signal.addEventListener('abort', () => {
      this.#watchers.delete(watcher);
      this.#adjust();
    });
  }

  #adjust() {
    const owners = [...new Set([...this.#watchers].map(({ owner }) => owner))];
    // Only an admin watches several owners, and has a stream of everyone's events.
    const path = owners.length > 1 ? 'events/stream' : owners.map((owner) => userPath(owner, 'events/stream')).join();
    if (path === this.#path) {
      return;
    }
    this.#path = path;
    if (!path) {
      this.#position = '';
    }
    this.#reconnect();
  }

  #reconnect = () => {
    this.#connection.abort();
    this.#connection = new AbortController();
    const { signal } = this.#connection;
    if (this.#path) {
      document.addEventListener('visibilitychange', this.#reconnect, { signal });
      this.#listen(signal);
    }
  };

  /** @param {AbortSignal} signal */
  async #listen(signal) {
    let pause = shortestPauseSeconds;
    while (!signal.aborted && !document.hidden) {
      try {
        await this.#read(signal);
        pause = shortestPauseSeconds;
      } catch (error) {
        if (error instanceof ApiError && !hasCode(error, 'offline', 'unreachable', 'unavailable', 'rate_limited')) {
          // Trying again helps only once there is a new token.
          this.#store.on('recover', this.#reconnect, signal);
          return;
        }
        pause = Math.min(pause * 2, longestPauseSeconds);
      }
      await new Promise((resolve) => setTimeout(resolve, pause * 1000));
    }
  }

  /** @param {AbortSignal} signal */
  async #read(signal) {
    const [{ api, owner }] = this.#watchers;
    /** @type {Record<string, string>} */
    const headers = this.#position ? { 'Last-Event-ID': this.#position } : {};
    const response = await api.open('GET', this.#path, { headers, signal, isBackground: true });
    for await (const { id, data } of framesOf(response)) {
      this.#position = id ?? this.#position;
      if (data) {
        /** @type {LiveEvent} */
        const event = JSON.parse(data);
        this.#deliver(event, event.owner?.id ?? owner);
      }
    }
  }

  /**
   * @param {LiveEvent} event
   * @param {string} owner
   */
  #deliver(event, owner) {
    const { users } = this.#store;
    const watchers = [...this.#watchers].filter((watcher) => watcher.owner === owner);
    if (watchers.length === 0) {
      return;
    }
    // The stream of everyone's events has no flags, and must not wipe out the admin's own.
    if (event.user.viewer) {
      users.keep(event.user, users.clock);
    }
    watchers.forEach(({ heard }) => heard(event));
    this.#recount([owner, event.user.id]);
    this.#store.tell('change');
  }

  /** @param {string[]} ids However many events come, counts are asked for once a second. */
  #recount(ids) {
    if (this.#recounted.size === 0) {
      setTimeout(() => {
        this.#recounted.forEach((id) => this.#store.users.doubted.add(id));
        this.#recounted.clear();
        this.#store.tell('change');
      }, recountMilliseconds);
    }
    ids.forEach((id) => this.#recounted.add(id));
  }
}

/**
 * @param {Response} response
 * @returns {AsyncGenerator<Partial<Record<string, string>>>}
 */
async function* framesOf(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const frames = (rest + chunk.value).split('\n\n');
    rest = frames.pop() ?? '';
    yield* frames.map((frame) => Object.fromEntries(frame.split('\n').map((line) => line.split(/: (.*)/s, 2))));
  }
}
