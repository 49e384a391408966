import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';

const markup = ['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({ property, message: "Users' text must stay text: build nodes with h()." }));

export default defineConfig(
  { ignores: ['artifacts'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: { curly: 'error', eqeqeq: 'error', 'no-var': 'error', 'prefer-const': 'error', 'no-restricted-properties': ['error', ...markup] },
  },
);
