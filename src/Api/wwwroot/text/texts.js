/** @import { Strings, Text } from '../types/social-followers.js' */
import { english } from './en.js';
import { Format } from './format.js';

/**
 * @typedef {keyof typeof english} Key
 * @typedef {Record<Key, Text>} Table
 * @typedef {(key: Key | `remote.${string}`, values?: Record<string, string | number>) => string} Translate
 *   Fills in each `{name}`. The value `count` picks the plural form.
 */

/** @type {Record<string, () => Promise<Table>>} */
const translations = {
  de: async () => (await import('./de.js')).german,
};

// Right-to-left letters, and the marks that set a direction.
const turning = /[\u0590-\u08ff\u200f\u202a-\u202e\u2066-\u2069\ufb1d-\ufefc]/;

/** @type {Map<string, Table>} */
const tables = new Map([['en', english]]);

/**
 * The language of the table that serves a `lang` attribute.
 * @param {string} lang
 */
export function languageOf(lang) {
  const language = lang.toLowerCase().split(/[-_]/)[0];
  return Object.hasOwn(translations, language) ? language : 'en';
}

/** @param {string} lang */
export function hasTable(lang) {
  return tables.has(languageOf(lang));
}

/** @param {string} lang English stands in if its table does not come. */
export async function loadTable(lang) {
  const language = languageOf(lang);
  if (!tables.has(language)) {
    tables.set(language, await translations[language]().catch(() => english));
  }
}

/**
 * @param {string} lang
 * @param {Strings} strings The host page's own texts, which come first.
 * @returns {Translate}
 */
export function translator(lang, strings = {}) {
  const language = languageOf(lang);
  /** @type {Strings} */
  const table = tables.get(language) ?? english;
  const format = Format.of(lang);
  return (key, values = {}) => {
    const count = Number(values.count);
    // English text on a Russian page must not say "21 follower".
    const template = formOf(strings[key], format, count) ?? formOf(table[key], Format.of(language), count) ?? key;
    return template.replace(/\{(\w+)\}/g, (placeholder, name) => {
      if (!Object.hasOwn(values, name)) {
        return placeholder;
      }
      const value = values[name];
      if (typeof value === 'number') {
        return format.number(value);
      }
      return turning.test(template + value) ? `\u2068${value}\u2069` : value;
    });
  };
}

/**
 * @param {Text | undefined} text
 * @param {Format} format
 * @param {number} count
 */
function formOf(text, format, count) {
  return typeof text === 'string' ? text : (text?.[format.plural(count)] ?? text?.other);
}
