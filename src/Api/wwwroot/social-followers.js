import { SocialCount } from './element/social-count.js';
import { SocialFollowButton } from './element/social-follow-button.js';
import { SocialFollowers } from './element/social-followers.js';

export { SocialCount, SocialFollowButton, SocialFollowers };

const elements = {
  'social-followers': SocialFollowers,
  'social-follow-button': SocialFollowButton,
  'social-count': SocialCount,
};

for (const [name, element] of Object.entries(elements)) {
  if (!customElements.get(name)) {
    customElements.define(name, element);
  }
}
