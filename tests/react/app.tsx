// A React app with profile pages of its own, for the browser tests. They say what it shows by calling `show`.
import { StrictMode, useSyncExternalStore } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import type {
  SocialCountProps,
  SocialEvents,
  SocialFollowButtonProps,
  SocialFollowersProps,
} from '../../src/Api/wwwroot/types/social-followers.js';

type Item =
  | ({ tag: 'social-followers' } & SocialFollowersProps)
  | ({ tag: 'social-follow-button' } & SocialFollowButtonProps)
  | ({ tag: 'social-count' } & SocialCountProps);

declare global {
  interface Window {
    show: (...items: Item[]) => void;
  }
}

const root = createRoot(document.querySelector('#app')!);

window.show = (...items) =>
  flushSync(() =>
    root.render(
      <StrictMode>
        <App items={items} />
      </StrictMode>,
    ),
  );

function App({ items }: { items: Item[] }) {
  const path = useSyncExternalStore(watchAddress, () => location.pathname);
  const handle = /^\/u\/(.+)/.exec(path)?.[1];
  return items.map((item, index) => (
    <Social key={path + index} item={handle ? { ...item, user: `@${handle}` } : item} />
  ));
}

function Social({ item }: { item: Item }) {
  switch (item.tag) {
    case 'social-followers':
      return <social-followers {...propsOf(item)} onsocial-profile={goToProfile} />;
    case 'social-follow-button':
      return <social-follow-button {...propsOf(item)} />;
    case 'social-count':
      return <social-count {...propsOf(item)} />;
  }
}

function propsOf<T extends Item>(item: T): Omit<T, 'tag'> {
  return { ...item, tag: undefined };
}

function goToProfile(event: SocialEvents['social-profile']) {
  event.preventDefault();
  history.pushState(null, '', event.detail.href);
  dispatchEvent(new Event('route'));
}

function watchAddress(changed: () => void) {
  const life = new AbortController();
  addEventListener('popstate', changed, { signal: life.signal });
  addEventListener('route', changed, { signal: life.signal });
  return () => life.abort();
}

// Never shown. The types must refuse each of these.
export const mistakes = [
  // @ts-expect-error A button needs a user.
  <social-follow-button />,
  // @ts-expect-error Only followers and following are counted.
  <social-count user="1" list="blocks" />,
  // @ts-expect-error A token is text.
  <social-followers user="1" token={() => 1} />,
  // @ts-expect-error The event has no such detail.
  <social-followers user="1" onsocial-change={(event) => event.detail.who} />,
];
