// Types of Social's elements, for TypeScript and JSX. Save this file among your sources.

/** A JWT, or a function that gives one and is called again when it has expired. Nothing means an anonymous reader. */
export type Token = string | null | undefined | (() => string | null | undefined | Promise<string | null | undefined>);

/** A text, or its plural forms. `{count}` and the like are filled in. */
export type Text = string | (Partial<Record<Intl.LDMLPluralRule, string>> & { other: string });

/** Texts that replace the built-in ones, by key. */
export type Strings = Partial<Record<string, Text>>;

export type Action =
  'follow' | 'unfollow' | 'removeFollower' | 'accept' | 'reject' | 'block' | 'unblock' | 'mute' | 'unmute';

/** The attributes that say which list is shown. An empty one is the default. */
export type View = Record<'user' | 'list' | 'q' | 'sort' | 'mutual' | 'known' | 'verified' | 'since' | 'until', string>;

/** One finished request. */
export interface Work {
  method: string;
  path: string;
  bytes: number;
  timing: string | null;
}

export interface SocialEvents {
  /** After an action. `user` did it to `target`; both are ids. */
  'social-change': CustomEvent<{ action: Action; user: string; target: string }>;
  /** The reader is changing the view. Cancel it, and the view stays. */
  'social-navigate': CustomEvent<View>;
  /** The reader clicked a link made from `profile-url`. Cancel it to let your router go there. */
  'social-profile': CustomEvent<{ id: string; handle: string; href: string }>;
  /** The reader has to sign in. Cancel it to show your own sign-in. */
  'social-sign-in': CustomEvent<{ reason: 'anonymous' | 'expired' }>;
  'social-request': CustomEvent<Work>;
}

interface SocialElement extends HTMLElement {
  token: Token;
  strings: Strings | undefined;
}

export interface SocialFollowers extends SocialElement {
  get view(): View;
  set view(change: Partial<View>);
}

export type SocialFollowButton = SocialElement;
export type SocialCount = SocialElement;

export const SocialFollowers: new () => SocialFollowers;
export const SocialFollowButton: new () => SocialFollowButton;
export const SocialCount: new () => SocialCount;

type Listeners = { [Name in keyof SocialEvents as `on${Name}`]?: (event: SocialEvents[Name]) => void };

interface CommonProps<Element> extends Listeners {
  /** An id, an `@handle` or `me`. */
  user: string;
  /** The server's address; by default, where the script came from. */
  api?: string;
  token?: Token;
  strings?: Strings;
  lang?: string;
  dir?: string;
  id?: string;
  className?: string;
  style?: object;
  slot?: string;
  title?: string;
  hidden?: boolean;
  key?: string | number | bigint | null;
  ref?: ((element: Element | null) => void) | { current: Element | null } | null;
}

export type SocialFollowButtonProps = CommonProps<SocialFollowButton>;

export interface SocialCountProps extends CommonProps<SocialCount> {
  list?: 'followers' | 'following';
  /** The number alone. */
  bare?: boolean;
}

export interface SocialFollowersProps extends CommonProps<SocialFollowers> {
  /** All but the first two are for the owner. `suggestions` takes no search, sort or filter. */
  list?: 'followers' | 'following' | 'suggestions' | 'requests' | 'sent' | 'blocks' | 'mutes';
  q?: string;
  sort?: 'newest' | 'oldest' | 'handle';
  mutual?: 'true' | 'false';
  known?: 'true' | 'false';
  verified?: 'true' | 'false';
  since?: string;
  until?: string;
  /** Makes rows links, such as `/u/{handle}` or `/people/{id}`. */
  'profile-url'?: string;
  /** The rows alone. */
  bare?: boolean;
  /** Keeps the view and the pop-up in the page's address. A string goes before each parameter's name. */
  history?: boolean | string;
}

/** For another JSX library than React, extend its `IntrinsicElements` with this. */
export interface SocialIntrinsicElements {
  'social-followers': SocialFollowersProps;
  'social-follow-button': SocialFollowButtonProps;
  'social-count': SocialCountProps;
}

declare global {
  interface HTMLElementTagNameMap {
    'social-followers': SocialFollowers;
    'social-follow-button': SocialFollowButton;
    'social-count': SocialCount;
  }

  interface GlobalEventHandlersEventMap extends SocialEvents {}
}

declare module 'react' {
  namespace JSX {
    interface IntrinsicElements extends SocialIntrinsicElements {}
  }
}
