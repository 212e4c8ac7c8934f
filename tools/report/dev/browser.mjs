// Opens reports in headless Chromium, offline.
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

import { tool } from './packages.mjs';

// The program that CHROMIUM names, or else one on the PATH, if there is any.
export const chromiumPath = process.env.CHROMIUM ??
  ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path));

export const launch = () => tool('playwright-core').chromium.launch({
  executablePath: chromiumPath,
  args: ['--disable-gpu', '--disable-quic', '--disable-background-networking'],
});

export const drawn = (page) => page.waitForSelector('main[aria-busy=false]');

// Gives the page once its charts are drawn, and a list that collects its errors, warnings and
// requests for anything but itself.
export async function openReport(browser, folder, options = {}) {
  const url = pathToFileURL(resolve(folder, 'report.html')).href;
  const viewport = { width: 1160, height: 900 };
  const page = await browser.newPage({ offline: true, viewport, ...options });
  const complaints = [];
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.stack));
  page.on('request', (request) => {
    if (request.url() !== url) complaints.push(`requested ${request.url()}`);
  });
  await page.goto(url);
  await drawn(page);
  return { page, complaints };
}

// Presses the button with this text inside the element with this id, and gives the download.
export async function saveFrom(page, id, text) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.locator(`[id="${id}"]`).getByRole('button', { name: text, exact: true }).click(),
  ]);
  return download;
}
