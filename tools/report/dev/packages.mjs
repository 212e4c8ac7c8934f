// The pinned tools that check the page. They are installed on first use, outside the sources.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const checkout = fileURLToPath(new URL('../../..', import.meta.url));

const sources = join(checkout, 'tools/report');
const folder = join(checkout, 'build/report-tools');

function install() {
  const lock = readFileSync(join(sources, 'package-lock.json'), 'utf8');
  const stamp = join(folder, 'node_modules/installed.json');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === lock) return;
  mkdirSync(folder, { recursive: true });
  for (const name of ['package.json', 'package-lock.json']) {
    copyFileSync(join(sources, name), join(folder, name));
  }
  const options = ['--include=dev', '--ignore-scripts', '--prefer-offline', '--loglevel=error'];
  execFileSync('npm', ['ci', ...options], { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] });
  writeFileSync(stamp, lock);
}

export function tool(name) {
  install();
  return createRequire(join(folder, 'package.json'))(name);
}
