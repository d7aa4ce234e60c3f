import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import hooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const extensions = ['.ts', '.tsx'];

/** The folders that the pages are built on. Each imports only itself and those before it. */
const layers = ['ui', 'api', 'time', 'kinds'];
const zones = layers.map((layer, index) => ({
  target: layer,
  from: '.',
  except: layers.slice(0, index + 1),
}));

export default defineConfig({
  files: ['**/*.{ts,tsx}'],
  ignores: ['src/api/schema.d.ts'],
  extends: [
    js.configs.recommended,
    typescript.configs.strictTypeChecked,
    hooks.configs.flat.recommended,
  ],
  plugins: { 'import-x': importX },
  settings: {
    'import-x/extensions': extensions,
    'import-x/resolver-next': [createNodeResolver({ extensions })],
  },
  languageOptions: {
    parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
  },
  rules: {
    '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    'import-x/no-cycle': ['error', { ignoreExternal: true, includeTypes: true }],
    'import-x/no-restricted-paths': ['error', { basePath: `${import.meta.dirname}/src`, zones }],
    curly: ['error', 'multi-line'],
    'no-nested-ternary': 'error',
    'no-return-assign': ['error', 'always'],
  },
});
