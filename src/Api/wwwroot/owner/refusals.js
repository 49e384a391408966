/** @import { Translate } from '../text/texts.js' */
import { failureLine } from '../common/messages.js';
import { ApiError } from '../store/errors.js';

/** @typedef {{field?: string, text: string}} Refusal `field` is a path in the patch, such as `links[2].url`. */

/**
 * Why an edit was refused, in plain words, and at which field.
 * @param {Translate} t
 * @param {unknown} error
 * @param {Record<string, unknown>} patch
 * @returns {Refusal}
 */
export function refusalOf(t, error, patch) {
  const { code, message } = error instanceof ApiError ? error : { code: '', message: '' };
  if (code === 'handle_taken') {
    return { field: 'handle', text: t('field.taken') };
  }
  // Where the app owns the accounts, only it changes these two.
  const locked = ['displayName', 'handle'].find((field) => field in patch);
  if (code === 'forbidden' && locked) {
    return { field: locked, text: t('field.locked') };
  }
  // The detail starts with the field's path in quotes.
  const field = code === 'invalid_body' ? /^'([^']+)'/.exec(message)?.[1] : undefined;
  return { field, text: field ? ruleOf(t, field, message) : failureLine(t, error) };
}

/**
 * @param {Translate} t
 * @param {string} field
 * @param {string} detail
 */
function ruleOf(t, field, detail) {
  const limit = /at most (\d+) characters/.exec(detail)?.[1];
  if (limit) {
    return t('field.tooLong', { count: Number(limit) });
  }
  if (field === 'handle') {
    return t('field.handle');
  }
  return t(/url$|website$/i.test(field) ? 'field.url' : 'field.text');
}
