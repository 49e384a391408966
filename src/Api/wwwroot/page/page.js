/** @import { View } from '../types/social-followers.js' */
/** @import { Demo } from './account.js' */
import base from '../common/base.css' with { type: 'css' };
import { h, render } from '../common/dom.js';
import { writeParameters } from '../list/address.js';
import { kindOf } from '../list/view.js';
import { SocialFollowers } from '../social-followers.js';
import { Format } from '../text/format.js';
import { languageOf, loadTable, translator } from '../text/texts.js';
import { Account } from './account.js';
import sheet from './page.css' with { type: 'css' };
import { PeopleFinder } from './people-finder.js';

document.adoptedStyleSheets = [base, sheet];

const lang = languageOf(new URLSearchParams(location.search).get('lang') ?? navigator.language);
document.documentElement.lang = lang;
/** @type {[{diagnostics: boolean, demo: Demo | null}, void]} */
const [settings] = await Promise.all([fetch('page/settings.json').then((answer) => answer.json()), loadTable(lang)]);
const t = translator(lang);

const [header, nav, place, main, heading, side] = ['header', 'nav', '#account', 'main', 'h1', '#work'].map(
  (selector) => /** @type {HTMLElement} */ (document.querySelector(selector)),
);
header.hidden = false;
nav.ariaLabel = t('page.site');
render(nav, h('a', { href: '?find' }, t('page.find')), h('a', { href: 'swagger' }, 'API'));

customElements.define('social-people-finder', PeopleFinder);
const finder = new PeopleFinder();
const followers = new SocialFollowers();
followers.toggleAttribute('history');
const suggestions = new SocialFollowers();
suggestions.view = { user: 'me', list: 'suggestions' };
suggestions.toggleAttribute('bare');
suggestions.setAttribute('history', 'suggested-');
suggestions.addEventListener('social-navigate', leaveSuggestions);

if (settings.diagnostics) {
  // The lists work without it.
  const part = await import('./work-panel.js').catch(() => undefined);
  part?.showWork(side, t, Format.of(lang));
}
const account = new Account(place, t, settings.demo, (token, user) => {
  if (user) {
    finder.append(suggestions);
  } else {
    suggestions.remove();
  }
  followers.token = token;
  finder.token = token;
  suggestions.token = token;
});
document.addEventListener('social-navigate', ({ detail }) => showTitle(detail));
document.addEventListener('social-sign-in', (event) => {
  event.preventDefault();
  account.askForToken();
});
await account.restore();
addEventListener('popstate', showAddress);
showAddress();

function showAddress() {
  const isSearch = new URLSearchParams(location.search).has('find');
  followers.view = { user: isSearch ? '' : settings.demo?.home };
  const shown = followers.view.user ? followers : finder;
  if (!shown.isConnected) {
    main.replaceChildren(heading, shown);
  }
  showTitle(followers.view);
}

/** @param {CustomEvent<View>} event A pop-up leads to someone's list, which takes the whole page. */
async function leaveSuggestions(event) {
  const { user, list } = event.detail;
  event.preventDefault();
  await writeParameters({ user, list, find: null, 'suggested-profile': null }, {});
  showAddress();
}

/** @param {View} view */
function showTitle(view) {
  heading.textContent = t(view.user ? `tab.${kindOf(view).name}` : 'page.find');
  document.title = `${heading.textContent} · Social`;
}
