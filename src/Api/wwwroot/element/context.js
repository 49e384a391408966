/**
 * What the element's parts share.
 * @typedef {object} Context
 * @property {import('../common/api.js').Api} api
 * @property {Promise<string[]>} remoteSections Their names.
 * @property {ShadowRoot} root Where dialogs open.
 * @property {(change: Partial<import('../list/view.js').View>) => void} navigate
 * @property {(user: import('../common/api.js').User) => Promise<void>} showProfile Resolves when the pop-up has closed.
 * @property {() => void} reload Loads the current list anew.
 * @property {(text: string) => void} say Shows a short message.
 * @property {() => void} askToSignIn
 */

export {};
