/** @type {Map<string, Format>} */
const formats = new Map();

/** Numbers, dates and plural forms, as one locale has them. */
export class Format {
  #numbers;
  #dates;
  #plurals;

  /** @param {string} locale */
  constructor(locale) {
    this.locale = locale;
    this.#numbers = new Intl.NumberFormat(locale);
    this.#dates = new Intl.DateTimeFormat(locale, { dateStyle: 'medium' });
    this.#plurals = new Intl.PluralRules(locale);
  }

  /** @param {string} lang A `lang` attribute. Where it says less than the reader's own locale, that one counts. */
  static of(lang) {
    const format = formats.get(lang) ?? new Format(localeOf(lang));
    formats.set(lang, format);
    return format;
  }

  /** @param {number} value */
  number(value) {
    return this.#numbers.format(value);
  }

  /** @param {number} value */
  plural(value) {
    return this.#plurals.select(value);
  }

  /** @param {string} time */
  date(time) {
    return this.#dates.format(new Date(time));
  }

  /** @param {string} time */
  moment(time) {
    return new Date(time).toLocaleString(this.locale, { dateStyle: 'medium', timeStyle: 'short' });
  }

  /** @param {string} utcDate */
  day(utcDate) {
    return new Date(utcDate).toLocaleDateString(this.locale, { month: 'short', day: 'numeric', timeZone: 'UTC' });
  }
}

/** @param {string} lang */
function localeOf(lang) {
  const own = new Intl.NumberFormat().resolvedOptions().locale;
  try {
    const [wanted] = Intl.getCanonicalLocales(lang.replace('_', '-'));
    return own.startsWith(`${wanted}-`) ? own : wanted;
  } catch {
    return own;
  }
}
