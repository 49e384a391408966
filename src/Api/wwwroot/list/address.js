// The page's address, for elements with the `history` attribute. All that the host page keeps there is left as it is.

/** @type {Promise<void> | undefined} A step back that is under way. Nothing may be written until it has ended. */
let steppingBack;

/** @param {string} name */
export function readParameter(name) {
  return new URLSearchParams(location.search).get(name);
}

/**
 * @param {Record<string, string | null>} parameters Null removes one.
 * @param {{replaces?: boolean, popUp?: string}} entry `popUp` names the parameter by which this entry adds a pop-up.
 */
export async function writeParameters(parameters, { replaces = false, popUp }) {
  if (steppingBack) {
    await steppingBack;
  }
  const url = new URL(location.href);
  for (const [name, value] of Object.entries(parameters)) {
    url.searchParams.delete(name);
    if (value !== null) {
      url.searchParams.append(name, value);
    }
  }
  history[replaces ? 'replaceState' : 'pushState']({ ...history.state, socialPopUp: popUp }, '', url);
}

/**
 * One entry, however many rows are clicked while the pop-up's code is loading.
 * @param {string} name
 * @param {string} id
 */
export async function addPopUp(name, id) {
  await steppingBack;
  const replaces = Boolean(readParameter(name));
  await writeParameters({ [name]: id }, { replaces, popUp: replaces ? history.state?.socialPopUp : name });
}

/**
 * Undoes the entry that opened a pop-up, so that Back does not open it again. A link straight to it has no such entry.
 * @param {string} name
 */
export function removePopUp(name) {
  if (history.state?.socialPopUp !== name) {
    return writeParameters({ [name]: null }, { replaces: true });
  }
  steppingBack ??= new Promise((resolve) => {
    const arrived = () => {
      steppingBack = undefined;
      resolve();
    };
    addEventListener('popstate', arrived, { once: true });
    history.back();
  });
  return steppingBack;
}
