/** @import { Child } from '../common/dom.js' */
import { h } from '../common/dom.js';

// An address ends at anything invisible, so that no mark inside it can make it read as another.
const address = /(\bhttps?:\/\/[^\s<>"\p{C}、。「」（）“”„«»]+)/iu;

/**
 * A link to what a user wrote. The server stores only http and https addresses, but this does not rely on that.
 * @param {string} url
 * @param {Child[]} content
 */
export function outward(url, ...content) {
  const href = /^https?:\/\//i.test(url) && url;
  return h('a', { href, target: '_blank', rel: 'noopener noreferrer nofollow ugc' }, content);
}

/**
 * Text in which each http or https address is a link, and nothing else is markup.
 * @param {string} text
 * @returns {Child[]}
 */
export function withLinks(text) {
  // Splitting by a pattern with a group puts the matches at the odd places.
  return text.split(address).map((piece, index) => (index % 2 === 1 ? linked(piece) : piece));
}

/** @param {string} piece An address, perhaps with the punctuation that follows it. */
function linked(piece) {
  let end = piece.length;
  while (/[.,;:!?'’…]/.test(piece[end - 1]) || closesNothing(piece.slice(0, end))) {
    end--;
  }
  const url = piece.slice(0, end);
  // In https://bank.example@other.example, what looks like the host is a user's name.
  const isHonest = URL.canParse(url) && !/^https?:[/\\]+[^/\\?#]*@/i.test(url);
  return isHonest ? [outward(url, h('bdi', { dir: 'ltr' }, url)), piece.slice(end)] : piece;
}

/** @param {string} text Whether it ends with a bracket that was opened before it began. */
function closesNothing(text) {
  const closer = text[text.length - 1];
  const opener = { ')': '(', ']': '[', '}': '{' }[closer];
  return opener !== undefined && text.split(closer).length > text.split(opener).length;
}
