const pauseMilliseconds = 200;

/**
 * A listener for a field's `input` events, which calls back once the typing has paused.
 * @param {(text: string) => void} typed
 * @param {AbortSignal} signal
 */
export function whenTyped(typed, signal) {
  let timer = 0;
  signal.addEventListener('abort', () => clearTimeout(timer));
  return (/** @type {Event} */ event) => {
    const text = valueOf(event).trim();
    clearTimeout(timer);
    timer = setTimeout(() => typed(text), pauseMilliseconds);
  };
}

/** @param {Event} event Of a field. */
export function valueOf(event) {
  return /** @type {HTMLInputElement} */ (event.target).value;
}
