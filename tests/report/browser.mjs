// node tests/report/browser.mjs [PROGRAM]
//
// Runs small studies with PROGRAM (build/consensim) and uses their reports in headless Chromium.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { after, before, describe, it } from 'node:test';

import {
  chromiumPath, drawn, launch, openReport, saveFrom,
} from '../../tools/report/dev/browser.mjs';
import { checkout } from '../../tools/report/dev/packages.mjs';

const program = resolve(process.argv[2] ?? join(checkout, 'build/consensim'));
let scratch, browser;

const admm = { type: 'admm', penalty: 1 };
const coca = { type: 'coca', penalty: 1, threshold: { type: 'geometric', initial: 1, ratio: 0.9 } };
const walk = { type: 'walk_admm', penalty: 12 };
const base = {
  topology: { type: 'ring', nodes: 8 },
  problem: { type: 'least_squares', data: { type: 'synthetic', dimension: 2, samples: 4 } },
  algorithms: [admm, coca, walk],
  trials: 4,
};

// Runs the scenario, gives its page to `use`, and then checks that the page never complained.
async function withReport(changes, use, options = {}) {
  const folder = mkdtempSync(join(scratch, 'study-'));
  const [file, out] = [join(folder, 'scenario.json'), join(folder, 'out')];
  writeFileSync(file, JSON.stringify({ ...base, ...changes }));
  execFileSync(program, ['run', file, '--out', out, '--quiet'], { stdio: 'pipe' });
  assert.ok(existsSync(join(out, 'report.html')), `${program} was built without the report`);
  const { page, complaints } = await openReport(browser, out, options);
  await use(page, out);
  await drawn(page);
  assert.doesNotMatch(await page.locator('main').innerHTML(), /NaN|undefined|Infinity|\[object/);
  assert.deepEqual(complaints, []);
  await page.close();
}

const chartNames = (page) =>
  page.locator('figure:has(.chart svg path)').evaluateAll((all) => all.map(({ id }) => id));
const linesIn = (page, id) => page.locator(`#${id} .mark-line path`);
const coloursOf = (marks, aspect) =>
  marks.evaluateAll((all, name) => all.map((mark) => mark.getAttribute(name)), aspect);
const textsIn = (page, id) => page.locator(`#${id} svg text`).allTextContents();
const saved = async (page, id, text) => readFileSync(await (await saveFrom(page, id, text)).path());

async function tooltipOf(page, mark) {
  await mark.hover({ force: true });
  return page.locator('#vg-tooltip-element.visible').textContent();
}

async function choose(page, name, label) {
  await page.getByRole('combobox', { name, exact: true }).selectOption({ label });
  await drawn(page);
}

// The rows of summary.csv, for studies with no comma or quote in their labels.
function summaryOf(out) {
  const [header, ...rows] = readFileSync(join(out, 'summary.csv'), 'utf8').trim().split('\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column]])));
}

const cheapest = (rows, column) => rows.reduce((a, b) => (+b[column] < +a[column] ? b : a));
const shown = ['iterations', 'messages', 'bits', 'time_s', 'flops'];
const chartsOf = (kind) => shown.map((id) => `${kind}-${id}`);

const answerOf = (page) => page.locator('#answer .answer').textContent();
const headingsOf = (page) => page.locator('#summary thead th').allTextContents();

// The figures in one column of the table, by method.
async function columnOf(page, heading) {
  const place = (await headingsOf(page)).indexOf(heading);
  return Object.fromEntries(await page.locator('#summary tbody tr').evaluateAll((rows, at) =>
    rows.map(({ cells }) =>
      [cells[0].textContent, Number(cells[at].firstChild.textContent.replaceAll(',', ''))]),
  place));
}

const mediansOf = (rows, cost) =>
  Object.fromEntries(rows.map((row) => [row.algorithm, Number(row[`${cost}_median`])]));

const answersAsTheSummaryDoes = () => withReport({}, async (page, out) => {
  const summary = summaryOf(out);
  const winner = cheapest(summary, 'time_s_median').algorithm;
  assert.match(await answerOf(page),
    new RegExp(`^${winner} \\w+ on time with .* times as long \\(95%.*4 trials`));
  assert.equal(await page.locator('#summary tbody th').first().textContent(), winner);
  assert.deepEqual(await headingsOf(page),
    ['Method', 'Simulated time', 'Iterations', 'Broadcasts', 'Messages', 'Bits sent']);
  assert.deepEqual(await columnOf(page, 'Messages'), mediansOf(summary, 'messages'));

  // On a ring, all nodes of admm send the same.
  assert.deepEqual(await chartNames(page), ['error-time_s', 'error-iterations', 'error-messages',
    'error-bits', 'error-flops', 'load-1', 'load-2', 'sent-1']);
  assert.equal(await page.locator('#error-bits .mark-area path').count(), 3);
  assert.equal(await page.locator('#load-1 .role-mark.mark-symbol path').count(), 8);
  assert.match((await textsIn(page, 'error-time_s')).join(), /Simulated time \(m?s\)/);
  assert.match(await page.locator('#parameters').textContent(), /threshold\.ratio = 0\.9/);
  const lastPoint = page.locator('#error-iterations .mark-symbol path').last();
  assert.match(await tooltipOf(page, lastPoint), /walk_admm.*Iterations/);
});

const followsItsControls = () => withReport({ trials: 1 }, async (page) => {
  assert.match(await answerOf(page), /one trial cannot tell/);
  const colours = await coloursOf(linesIn(page, 'error-bits'), 'stroke');
  assert.equal(new Set(colours).size, 3);
  const toggle = async (name) => {
    await page.getByRole('button', { name, exact: true }).click();
    await drawn(page);
  };
  await toggle('coca');
  for (const id of chartsOf('error')) {
    assert.deepEqual(await coloursOf(linesIn(page, id), 'stroke'), [colours[0], colours[2]]);
  }
  await toggle('admm');
  await toggle('walk_admm');
  assert.deepEqual(await chartNames(page), []);
  await toggle('walk_admm');

  for (const log of [true, false]) {
    await choose(page, 'x-axis', log ? 'logarithmic' : 'linear');
    const [firstTick] = await textsIn(page, 'error-iterations');
    assert.equal(firstTick !== '0', log);
  }
  await choose(page, 'Count', 'broadcasts');
  assert.deepEqual(await coloursOf(linesIn(page, 'error-broadcasts'), 'stroke'), [colours[2]]);
});

const savesChartsAndTheTable = () => withReport({ trials: 2 }, async (page) => {
  assert.match(String(await saved(page, 'error-messages', 'SVG')),
    /^<svg .*>Messages<.*>admm<.*>coca<.*>walk_admm</s);
  for (const id of ['error-messages', 'load-1', 'sent-1']) {
    const png = await saved(page, id, 'PNG');
    assert.equal(png.toString('latin1', 1, 4), 'PNG');
    assert.ok(png.readUInt32BE(16) > 1200, 'wide enough for print');
  }
  const latex = String(await saved(page, 'summary', 'Save as LaTeX'));
  assert.match(latex, /\\begin\{tabular\}\{lr{9}\}.*walk\\_admm & 2\/2 & .*\\end\{tabular\}/s);
});

function marksRunsThatStopShort() {
  const algorithms = [admm, { type: 'extra', step_size: 5 }, { type: 'dgd', step_size: 0.01 }];
  return withReport({ algorithms, stop: { iterations: 1000 } }, async (page) => {
    assert.match(await answerOf(page), /^admm reaches the target.*no other method/);
    assert.match(await page.locator('#summary tbody').textContent(),
      /extra.*4 diverged.*dgd.*4 iteration limit/);
    const marks = page.locator('#error-iterations .mark-symbol').last().locator('path');
    assert.equal(await marks.count(), 8);
    assert.match(await tooltipOf(page, marks.first()), /extra.*diverged/);
    assert.match(await tooltipOf(page, marks.last()), /dgd.*iteration limit/);
    assert.match(String(await saved(page, 'error-bits', 'SVG')), />diverged<.*>unfinished</s);
  });
}

function comparesWork() {
  const algorithms = [admm, coca, { type: 'extra', step_size: 0.03 }];
  return withReport({ algorithms, stop: { messages: 1e6 } }, async (page) => {
    assert.match(await page.locator('.caveat').textContent(), /communication only.*network\.work/);
    assert.match(await page.locator('h1').textContent(), /1,000,000 messages/);
    assert.equal(await linesIn(page, 'error-flops').count(), 3);
    await choose(page, 'Work', 'solves');
    assert.equal(await linesIn(page, 'error-solves').count(), 2);
  });
}

function sweepsAPrice() {
  const algorithms = [admm, { type: 'extra', step_size: 0.03 }];
  const sweep = { 'network.work.speed': ['1kFLOPS', '1MFLOPS', '1GFLOPS'] };
  return withReport({ algorithms, sweep }, async (page) => {
    assert.equal(await page.locator('.caveat').count(), 0);
    assert.match(await page.locator('#costs').textContent(), /Fewest flops/);
    assert.equal(await linesIn(page, 'sweep-time_s').count(), 2);
    await choose(page, 'Work', 'solves');
    assert.equal(await page.locator('#sweep-solves .mark-symbol path').count(), 3);
  });
}

async function opensAReleasedFolder() {
  const out = join(scratch, 'released');
  cpSync(join(checkout, 'tests/release/e9828b9/small_results'), out, { recursive: true });
  execFileSync(program, ['report', out], { stdio: 'pipe' });
  const { page, complaints } = await openReport(browser, out);
  assert.deepEqual((await chartNames(page)).filter((name) => name.startsWith('error')).sort(),
    chartsOf('error').slice(0, 4).sort());
  assert.deepEqual(complaints, []);
  await page.close();
}

function ranksNothingWithoutATarget() {
  const changes = { stop: { error: 0, iterations: 40 }, sweep: { 'topology.nodes': [4, 8] } };
  return withReport(changes, async (page) => {
    assert.match(await answerOf(page), /^With a budget of 40 iterations, on the final error/);
    assert.equal((await chartNames(page))[0], 'sweep-error');
  });
}

const leadsWithTheError = () => withReport({ stop: { bits: 20000 } }, async (page, out) => {
  const winner = cheapest(summaryOf(out), 'error_median').algorithm;
  assert.match(await answerOf(page), new RegExp(`^With a budget of 20,000 bits, ${winner} `));
  assert.equal((await headingsOf(page))[1], 'Final error');
  assert.equal((await chartNames(page))[0], 'error-bits');
  assert.doesNotMatch(await page.locator('main').innerText(), /unfinished|0 of 4/);
  assert.doesNotMatch(await page.locator('#summary table').innerText(), /\(/);
});

function mapsTheWinnerOfASweep() {
  const sweep = {
    'network.latency': ['1ms', '10ms', '1s'],
    'network.sync': ['barrier', 'local'],
  };
  return withReport({ sweep, trials: 2 }, async (page, out) => {
    assert.deepEqual((await chartNames(page)).slice(0, 10),
      ['sweep-time_s', ...chartsOf('winner'),
        ...chartsOf('sweep').filter((name) => name !== 'sweep-time_s')]);
    assert.deepEqual((await textsIn(page, 'sweep-time_s')).slice(0, 4),
      ['1ms', '10ms', '1s', 'network.latency']);

    const colours = await coloursOf(linesIn(page, 'sweep-messages'), 'stroke');
    const summary = summaryOf(out);
    const expected = [0, 3, 6, 9, 12, 15].map((first) => {
      const rows = summary.slice(first, first + 3);
      return colours[rows.indexOf(cheapest(rows, 'messages_median'))];
    });
    const tiles = page.locator('#winner-messages .mark-rect path');
    assert.deepEqual(await coloursOf(tiles, 'fill'), expected);

    assert.deepEqual(await page.locator('#best thead th').allTextContents(),
      ['Method', 'Shortest time', 'Fewest bits']); // beacons change the bits, but no other count

    await choose(page, 'Against', 'network.sync');
    assert.deepEqual((await textsIn(page, 'sweep-bits')).slice(0, 2), ['barrier', 'local']);
    await choose(page, 'network.latency', '1s');
    assert.match(await page.locator('#point h2').textContent(), /network\.latency = 1s/);
    assert.match(await page.locator('#summary tbody').textContent(), /\d s/);
    const latex = String(await saved(page, 'summary', 'Save all points as LaTeX'));
    assert.equal(latex.match(/\\midrule/g).length, 6);
  });
}

function keepsTextAsText() {
  const markup = '</script><img src=x onerror=console.log(1)><!--';
  const labels = [markup, '__proto__', '=a\\"\'+datum.x[0]', '[1] 5% & $x_1$ \\input{a} #~^'];
  const graph = join(scratch, 'named.graphml');
  const nodes = ['&lt;b&gt;bold', 'constructor'];
  writeFileSync(graph, `<graphml><graph>${nodes.map((id) => `<node id="${id}"/>`).join('')}
    <edge source="${nodes[0]}" target="${nodes[1]}"/></graph></graphml>`);
  const changes = {
    name: markup,
    trials: 2,
    topology: { type: 'file', path: graph },
    algorithms: labels.map((label, index) => ({ ...coca, penalty: 1 + index, label })),
    sweep: {
      network: [markup, 'toString'].map((label) => ({ label, latency: '1ms' })),
      'algorithms.__proto__.penalty': [1, 2],
    },
  };
  return withReport(changes, async (page) => {
    assert.equal(await page.title(), markup);
    assert.equal(await page.locator('h1').textContent(), markup);
    assert.deepEqual(await page.locator('.legend button').allTextContents(), labels);
    assert.ok((await textsIn(page, 'winner-bits')).includes('toString'));
    assert.ok((await page.locator('#load svg text').allTextContents()).includes('<b>bold'));
    const tile = page.locator('#winner-bits .mark-rect path').first();
    assert.ok((await tooltipOf(page, tile)).includes(markup));
    assert.equal(await page.locator('img').count(), 0);

    const savedTexts = await page.evaluate((svg) => {
      const picture = new globalThis.DOMParser().parseFromString(svg, 'image/svg+xml');
      return [...picture.querySelectorAll('text')].map(({ textContent }) => textContent);
    }, String(await saved(page, 'sweep-bits', 'SVG')));
    assert.deepEqual(savedTexts.slice(-labels.length), labels);
    assert.ok(String(await saved(page, 'summary', 'Save as LaTeX')).includes(
      '{[}1{]} 5\\% \\& \\$x\\_1\\$ \\textbackslash{}input\\{a\\} ' +
      '\\#\\textasciitilde{}\\textasciicircum{} & '));
  });
}

function tellsTwentyMethodsApart() {
  const algorithms = Array.from({ length: 20 },
    (_, index) => ({ ...admm, penalty: 1 + index / 4, label: `penalty ${index}` }));
  return withReport({ algorithms, trials: 1 }, async (page) => {
    const colours = await coloursOf(linesIn(page, 'error-bits'), 'stroke');
    assert.equal(new Set(colours).size, 20);
    const symbols = page.locator('#error-bits .mark-symbol').first().locator('path');
    assert.deepEqual([...new Set(await coloursOf(symbols, 'fill'))], colours);
  });
}

async function namesWhatWasTunedFor() {
  const changes = { algorithms: ['admm', 'coca'], network: { latency: '5ms' }, trials: 6 };
  await withReport(changes, async (page) => {
    assert.match(await answerOf(page), /^coca wins on messages/);
    assert.equal((await page.locator('main').innerText()).match(/Tuned for messages/g).length, 1);
    assert.equal(await page.locator('#summary .certainty.clear').count(), 1);
  });
  await withReport({ ...changes, tune: { objective: 'each' } }, async (page, out) => {
    assert.match(await answerOf(page), / on time /);
    assert.deepEqual(await columnOf(page, 'Iterations'),
      mediansOf(summaryOf(out).filter((row) => row.tuned_for === 'iterations'), 'iterations'));
    assert.match(await page.locator('#parameters').textContent(), /Tuned for .*messages/);
  });
}

function drawsNoCostForAStalledWalk() {
  const changes = {
    algorithms: [{ type: 'relaxed_admm', penalty: 2 }, walk],
    sweep: { 'network.loss': [0, 0.1, 0.2] },
  };
  return withReport(changes, async (page) => {
    assert.equal(await page.locator('#sweep-messages .mark-symbol path').count(), 3 + 1);
    assert.ok((await chartNames(page)).includes('sweep-error'));
    assert.match(await page.locator('#sweep tbody').textContent(), /walk_admm0.1 to 0.24 stalled/);
  });
}

function saysWhereALeadHolds() {
  const changes = {
    algorithms: ['admm', 'relaxed_admm'],
    stop: { error: 1e-4, iterations: 3000 },
    sweep: { 'network.loss': [0, 0.1] },
  };
  return withReport(changes, async (page) => {
    assert.match(await page.locator('#costs tbody tr', { hasText: 'iterations' }).textContent(),
      /admm relaxed_admm Tied at 0\.relaxed_admm At 0\.1\..*tied at 1 point/);
    const notes = await page.locator('#notes li').allTextContents();
    const onBias = notes.filter((note) => /^admm \(\d of 8 runs\): loss biases/.test(note));
    assert.equal(onBias.length, 1);
    assert.equal(await page.locator('a[href="#notes"]').count(), 1);
  });
}

function saysWhereAMarginHolds() {
  const changes = {
    algorithms: ['a', 'b'].map((label) => ({ ...admm, label })),
    stop: { iterations: 5000 },
    sweep: { 'algorithms.b.penalty': [1, 30, 1e5] },
  };
  return withReport(changes, async (page, out) => {
    const [a, b] = summaryOf(out).slice(2, 4);
    const row = await page.locator('#costs tbody tr', { hasText: 'iterations' }).textContent();
    const [, margin] = row.match(/a At 30 to 100000\. At 30 the next best takes (\S+) times/);
    assert.equal(Number(margin), Number((b.iterations_ratio / a.iterations_ratio).toPrecision(3)));
  });
}

function namesTheBestGraph() {
  const topology = ['line', 'complete'].map((type) => ({ type, nodes: 12 }));
  return withReport({ algorithms: ['admm', 'extra'], sweep: { topology } }, async (page) => {
    assert.match(await page.locator('#best td').nth(1).textContent(), /^at complete.*× at line$/);
    const lastRow = await page.locator('#best tbody tr').last().textContent();
    assert.match(lastRow, /^Of all.*\w+ at complete/);
  });
}

function drawsNoChartThatSaysNothing() {
  const late = { ...coca, threshold: { type: 'geometric', initial: 1e12, ratio: 0.9 } };
  const changes = { topology: { type: 'star', nodes: 5 }, algorithms: [admm, late], trials: 1 };
  return withReport(changes, async (page) => {
    assert.match(await page.locator('#sent-1 figcaption').textContent(),
      /silent to.*sent [1-9]\d*% /);
    assert.ok((await chartNames(page)).includes('load-0'));
    await choose(page, 'Count', 'broadcasts');
    assert.ok(!(await chartNames(page)).includes('load-0'));
  });
}

function showsWhereTheEnergyWent() {
  const network = { medium: 'tdma', radio: '802.15.4' };
  const changes = { topology: { type: 'star', nodes: 5 }, network, algorithms: [admm], trials: 1 };
  return withReport(changes, async (page) => {
    assert.match(await page.locator('#energy thead').textContent(), /Transmitting.*Sleeping/);
    assert.match(await page.locator('#energy tbody').textContent(), /^admm.*mJ.*%node 0/);
    assert.equal(await page.locator('#energy-0 .mark-rect path').count(), 5 * 3);
    assert.ok((await chartNames(page)).includes('error-node_energy_j'));
  });
}

const keepsItsTextOnAPhone = () => withReport({ trials: 1 }, async (page) => {
  const scales = await page.locator('#answer svg.marks, #curves svg.marks').evaluateAll((all) =>
    all.map((svg) => svg.getBoundingClientRect().width / svg.viewBox.baseVal.width));
  assert.ok(scales.length > 0 && scales.every((scale) => scale > 0.95), String(scales));
  const { y, height } = await page.locator('#answer figure').boundingBox();
  assert.ok(y + height < 700, 'the answer and its chart are on the first screen');
}, { viewport: { width: 360, height: 700 } });

const skip = !chromiumPath && 'Chromium was not found; install it, or name it in CHROMIUM';

describe('report.html', { skip }, () => {
  before(async () => {
    scratch = mkdtempSync(join(tmpdir(), 'consensim-report-'));
    browser = await launch();
  });
  after(async () => {
    await browser?.close();
    rmSync(scratch, { recursive: true });
  });

  it('answers as summary.csv does, and draws every chart', answersAsTheSummaryDoes);
  it('follows its legend and its controls', followsItsControls);
  it('saves charts and the table', savesChartsAndTheTable);
  it('marks runs that stop short, and does not rank them', marksRunsThatStopShort);
  it('compares work among the methods that do it', comparesWork);
  it('sweeps a price', sweepsAPrice);
  it('opens a folder that has no counts of work', opensAReleasedFolder);
  it('compares final errors when there is no target', ranksNothingWithoutATarget);
  it('leads with the final error at a budget', leadsWithTheError);
  it('maps the winner of a sweep', mapsTheWinnerOfASweep);
  it("keeps users' text as text", keepsTextAsText);
  it('says what was tuned for, and compares each cost on its own runs', namesWhatWasTunedFor);
  it('draws no cost for runs that did not converge', drawsNoCostForAStalledWalk);
  it('says where a lead holds, and how many runs a note is about', saysWhereALeadHolds);
  it('says at which points a margin holds', saysWhereAMarginHolds);
  it('names the best point for each method', namesTheBestGraph);
  it('draws no equal loads, and no chart of an opening silence', drawsNoChartThatSaysNothing);
  it('shows where the energy went, and whose battery ends first', showsWhereTheEnergyWent);
  it('does not shrink its text on a phone', keepsItsTextOnAPhone);
  it('tells twenty methods apart', tellsTwentyMethodsApart);
});
