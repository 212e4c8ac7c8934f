// Saves pictures of a report, for documents.
import { extname } from 'node:path';
import { parseArgs } from 'node:util';

import { chromiumPath, drawn, launch, openReport, saveFrom } from './browser.mjs';

const usage = `node tools/report/dev/snapshot.mjs DIR [OPTION]... NAME=FILE...

NAME is top or page (to a PNG file), or a chart such as error-messages (to SVG or PNG).
  --width PIXELS        of the window (1160); a phone has about 360
  --height PIXELS       of top (900)
  --scale FACTOR        of top and page (1.5)
  --x-axis log|linear   of the error curves
  --choose MENU=OPTION  for example Count=broadcasts or network.sync=local
  --hide LABEL          leaves a method out`;

const { values: options, positionals: [folder, ...pictures] } = parseArgs({
  allowPositionals: true,
  options: {
    width: { type: 'string', default: '1160' },
    height: { type: 'string', default: '900' },
    scale: { type: 'string', default: '1.5' },
    'x-axis': { type: 'string' },
    choose: { type: 'string', multiple: true, default: [] },
    hide: { type: 'string', multiple: true, default: [] },
  },
});

function fail(message) {
  console.error(message);
  process.exit(2);
}

const splitPair = (text) => text.match(/^([^=]+)=(.+)$/s)?.slice(1) ?? fail(usage);

async function setUp(page) {
  if (options['x-axis']) {
    const label = { log: 'logarithmic', linear: 'linear' }[options['x-axis']] ?? fail(usage);
    await page.getByRole('combobox', { name: 'x-axis' }).selectOption({ label });
  }
  for (const [name, label] of options.choose.map(splitPair)) {
    const menu = page.getByRole('combobox', { name, exact: true });
    const labels = await menu.locator('option').allTextContents();
    if (labels.length === 0) fail(`There is no menu ${name}`);
    if (!labels.includes(label)) fail(`${name} has no ${label}; it has ${labels.join(', ')}`);
    await menu.selectOption({ label });
  }
  for (const name of options.hide) {
    await page.locator('.legend').getByRole('button', { name, exact: true }).click();
  }
  await drawn(page);
}

async function savePicture(page, name, path) {
  if (name === 'top' || name === 'page') {
    const { width } = page.viewportSize();
    const clip = name === 'top' ? { x: 0, y: 0, width, height: Number(options.height) } : undefined;
    await page.mouse.move(0, 0);
    await page.evaluate('scrollTo(0, 0)');
    await page.screenshot({ path, clip, fullPage: true });
    return;
  }
  const charts = await page.locator('figure').evaluateAll((all) => all.map(({ id }) => id));
  if (!charts.includes(name)) fail(`There is no chart ${name}; there are ${charts.join(', ')}`);
  await (await saveFrom(page, name, extname(path) === '.svg' ? 'SVG' : 'PNG')).saveAs(path);
}

if (pictures.length === 0) fail(usage);
if (!chromiumPath) fail('Chromium was not found; install it, or name it in CHROMIUM');
const browser = await launch();
const { page: report, complaints } = await openReport(browser, folder, {
  deviceScaleFactor: Number(options.scale),
  viewport: { width: Number(options.width), height: 900 },
});
await setUp(report);
for (const picture of pictures) await savePicture(report, ...splitPair(picture));
await browser.close();
if (complaints.length > 0) fail(complaints.join('\n'));
