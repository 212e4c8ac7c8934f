import { tool } from './packages.mjs';

const globals = tool('globals');

export default [
  tool('@eslint/js').configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      'max-len': ['error', 100],
      'max-lines-per-function': ['error', 70],
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      quotes: ['error', 'single', { avoidEscape: true }],
      semi: 'error',
    },
  },
  {
    files: ['tools/report/page/**/*.js'],
    languageOptions: { globals: { ...globals.browser, vegaEmbed: 'readonly' } },
    rules: {
      'no-eval': 'error',
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) =>
          ({ property, message: "Users' text stays text: build elements with dom.js." })),
      ],
    },
  },
  { files: ['**/*.mjs'], languageOptions: { globals: globals.node } },
];
