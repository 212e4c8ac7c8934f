// The page, from top to bottom. data/ has the study and the reader's choices, drawing/ the elements
// and charts that any section may use, and sections/ what each part of the page shows.
import { costsIn, nounOf } from './data/costs.js';
import { counted, formatCount, formatList, formatRange } from './data/format.js';
import { state } from './data/state.js';
import {
  endedAsAsked, extent, formatError, isSweep, metricName, pointsAt, settingsOf, study,
  sweptPaths, trialsOf,
} from './data/study.js';
import { caption, checkbox, controls, element, live, menu, section } from './drawing/dom.js';
import { whileBusy } from './drawing/figure.js';
import { pageLegend } from './drawing/legend.js';
import { bestPoints } from './sections/best.js';
import { errorCurves, leadCurve, xAxes } from './sections/curves.js';
import { energyCharts, energyRuns } from './sections/energy.js';
import { leadTable } from './sections/leads.js';
import {
  briefEnd, censoredRuns, loadCharts, sendingCharts, unevenRuns,
} from './sections/showcase.js';
import { leadSweepChart, sweepCharts } from './sections/sweep.js';
import { parameterTable, summaryTable } from './sections/tables.js';
import { winnerMaps } from './sections/winners.js';

const title = `${study.name || 'consensim report'}${study.partial ? ' (partial)' : ''}`;
const { sentence, budgets, atBudget } = study.answer;
const groups = ['traffic', 'work']; // the fields of the state that choose a cost

function overview() {
  const trials = extent(study.points.flatMap(({ cells }) => cells.map(trialsOf)));
  const isSwept = (key) => sweptPaths.includes('stop') || sweptPaths.includes(`stop.${key}`);
  const objectives = [...new Set(study.points.map(({ tunedFor }) => tunedFor))]
    .filter((key) => (atBudget ? key === 'error' : key))
    .map((key) => (key === 'each' ? 'each cost in turn' : nounOf(key)));
  const parts = [
    counted(study.methods.length, 'method'),
    `${formatRange(...trials, formatCount)} trial${trials[1] === 1 ? '' : 's'}`,
    isSweep && `${counted(study.points.length, 'point')} of ${formatList(sweptPaths)}`,
    !isSweep && settingsOf(state.values),
    !isSweep && study.showcase && counted(study.showcase.nodes, 'node'),
    study.target > 0 && !isSwept('error') && !isSwept('metric') &&
      `target: ${metricName.toLowerCase()} of ${formatError(study.target)}${study.hold}`,
    objectives.length > 0 && `tuned for ${formatList(objectives)}`,
  ];
  return element('p', { id: 'overview', class: 'caption' }, parts.filter(Boolean).join(' · '));
}

// A part of the page about the chosen sweep point, which a shard may not hold.
const atPoint = (names, draw) =>
  live(['values', ...names], () => {
    const [point] = pointsAt(state.values);
    return point ? draw(point) : caption('These results hold no runs at this point.');
  });

const keyMenu = (key, index) =>
  menu(key.path, key.values, 'values', () => state.values[index],
    (choice) => state.values.map((value, other) => (other === index ? choice : value)));

const indexMenu = (label, options, name) =>
  menu(label, options, name, () => state[name], (choice) => choice);

function costMenu(label, group) {
  const choices = costsIn(group);
  return choices.length > 0 && menu(label, choices.map(({ noun }) => noun), group,
    () => choices.findIndex(({ id }) => id === state[group]), (choice) => choices[choice].id);
}

const toolbar = () =>
  element('div', { class: 'toolbar' }, pageLegend(), controls(
    isSweep && study.keys.map(keyMenu),
    costMenu('Count', 'traffic'), costMenu('Work', 'work')));

function sweepSections() {
  // With every key on an axis, the chosen point changes nothing.
  const held = (axes) => (sweptPaths.length > axes ? ['values'] : []);
  const hasMore = !atBudget ||
    study.points.some((point) => point.cells.some((cell) => !endedAsAsked(cell, point)));
  const downMenu = () =>
    indexMenu('Up', sweptPaths.filter((_, key) => key !== state.across), 'down');
  return [
    sweptPaths.length > 1 && section('winners', 'Who wins where',
      sweptPaths.length > 2 &&
        controls(indexMenu('Across', sweptPaths, 'across'), live(['across'], downMenu)),
      live(['across', 'down', ...groups, ...held(2)], winnerMaps)),
    hasMore && section('sweep', atBudget ? 'Over the sweep' : 'The other costs over the sweep',
      live(['across', 'hidden', ...groups, ...held(1)], sweepCharts)),
    section('best', 'The best point for each method', bestPoints()),
    section('point', live(['values'], () => `At ${settingsOf(state.values)}`),
      caption('Choose the point in the bar above. The tables and error curves follow it.')),
  ];
}

function leadChart() {
  if (!isSweep) return atPoint(['hidden', 'xAxis'], leadCurve);
  return [
    live(['across', 'hidden', 'values'], leadSweepChart),
    sweptPaths.length > 1 && controls(indexMenu('Against', sweptPaths, 'across')),
  ];
}

const summary = () => element('section', { id: 'summary' }, atPoint([], summaryTable));

const listSection = (id, heading, sentences) =>
  sentences.length > 0 &&
  section(id, heading, element('ul', {}, sentences.map((text) => element('li', {}, text))));

const results = () => [
  element('section', { id: 'answer' }, element('p', { class: 'answer' }, sentence), leadChart()),
  toolbar(),
  isSweep ? element('section', { id: 'costs' }, leadTable()) : summary(),
  overview(),
  study.caveats.map((text) => element('p', { class: 'caveat' }, text)),
  study.notes.length > 0 &&
    caption(element('a', { href: '#notes' }, 'The notes on the runs'),
      ' may qualify this further.'),
  listSection('omitted', 'Left off this page', study.omitted),
  isSweep && [sweepSections(), summary()],
  section('curves', 'Convergence',
    controls(indexMenu('x-axis', xAxes, 'xAxis')),
    atPoint(['hidden', ...groups, 'xAxis'], errorCurves)),
  costsIn('traffic').some(({ id }) => unevenRuns(id).length > 0) &&
    section('load', 'Load on each node', live(['hidden', 'traffic'], loadCharts)),
  energyRuns().length > 0 &&
    section('energy', 'Where the energy went', live(['hidden'], energyCharts)),
  censoredRuns().length > 0 && section('sent', 'Who sent when',
    censoredRuns().some((run) => run.through > briefEnd(run)) &&
      controls(checkbox('Show all that was recorded', 'allIterations')),
    live(['hidden', 'allIterations'], sendingCharts)),
  section('parameters', 'Parameters', atPoint([], parameterTable)),
  listSection('notes', 'Notes on the runs', study.notes),
];

document.title = title;
whileBusy(() => document.querySelector('main').append(element('div', {},
  element('h1', {}, title,
    budgets.length > 0 && element('small', {}, `Budget: ${formatList(budgets)}`)),
  study.runs > 0 ? results() : caption('No run has finished yet.'),
  section('scenario', 'Scenario', element('pre', {}, study.scenario)))));
