import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const markup = ['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({
  property,
  message: "Users' text must stay text: build nodes with h().",
}));

// The server joins the modules line by line (src/Api/Web/Module.cs), and these would come out wrong.
const unlinkable = [
  'ExportDefaultDeclaration',
  'ExportAllDeclaration',
  'ExportNamedDeclaration > VariableDeclaration[kind="let"]',
  'ExportNamedDeclaration > VariableDeclaration[declarations.length>1]',
  'ImportNamespaceSpecifier',
  'ImportDeclaration[source.value=/js$/] > ImportDefaultSpecifier',
  'Identifier[name=/^[$]/]',
  'TemplateElement[value.raw=/\\n/]',
].map((selector) => ({ selector, message: "The server's linker does not read this form." }));

export default defineConfig(
  { ignores: ['artifacts', 'tests/client/schema.d.ts'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      curly: 'error',
      eqeqeq: 'error',
      'max-len': ['error', { code: 120 }],
      'no-var': 'error',
      'prefer-const': 'error',
      'no-restricted-properties': ['error', ...markup],
    },
  },
  { files: ['src/Api/wwwroot/**/*.js'], rules: { 'no-restricted-syntax': ['error', ...unlinkable] } },
  { files: ['tests/client/*.ts', 'tests/react/*.tsx'], extends: [typescript.configs.recommended] },
);
