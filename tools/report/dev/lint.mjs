// node tools/report/dev/lint.mjs
//
// Runs ESLint on the page, its tools and its tests.
import config from './eslint.config.mjs';
import { checkout, tool } from './packages.mjs';

const { ESLint } = tool('eslint');
const eslint = new ESLint({ cwd: checkout, overrideConfigFile: true, overrideConfig: config });
const results = await eslint.lintFiles(['tools/report', 'tests/report']);
process.stdout.write(await (await eslint.loadFormatter()).format(results));
if (results.some(({ messages }) => messages.length > 0)) process.exitCode = 1;
