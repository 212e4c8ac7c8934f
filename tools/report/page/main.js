// The page, from top to bottom.
import { pointAnswer, sweepAnswer } from './answer.js';
import { trafficCosts } from './costs.js';
import { errorCurves } from './curves.js';
import { caption, checkbox, controls, element, live, menu, section } from './dom.js';
import { whileBusy } from './figure.js';
import { counted, formatCount, formatList, formatRange, formatReal } from './format.js';
import { pageLegend } from './legend.js';
import { censoredRuns, firstIterations, loadCharts, sendingCharts } from './showcase.js';
import { state } from './state.js';
import { extent, metricName, pointsAt, settingsOf, study, trialsOf } from './study.js';
import { sweepCharts } from './sweep.js';
import { parameterTable, summaryTable } from './tables.js';
import { winnerMaps } from './winners.js';

const title = study.name || 'consensim report';
const isSweep = study.points.length > 1;

function overview() {
  const trials = extent(study.points.flatMap(({ cells }) => cells.map(trialsOf)));
  const paths = study.keys.map(({ path }) => path);
  const parts = [
    counted(study.methods.length, 'method'),
    `${formatRange(...trials, formatCount)} trial${trials[1] === 1 ? '' : 's'}`,
    isSweep && `${counted(study.points.length, 'point')} of ${formatList(paths)}`,
    !isSweep && settingsOf(state.values),
    !isSweep && study.showcase && counted(study.showcase.nodes, 'node'),
    study.target > 0 && !paths.some((path) => /^stop(\.error|\.metric)?$/.test(path)) &&
      `target: ${metricName.toLowerCase()} of ${formatReal(study.target)}`,
  ];
  return caption(parts.filter(Boolean).join(' · '));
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

const toolbar = () =>
  element('div', { class: 'toolbar' }, pageLegend(), controls(
    isSweep && study.keys.map(keyMenu),
    menu('Count', trafficCosts, 'traffic', () => trafficCosts.indexOf(state.traffic),
      (choice) => trafficCosts[choice])));

function sweepSections() {
  const paths = study.keys.map(({ path }) => path);
  // With every key on an axis, the chosen point changes nothing.
  const held = (axes) => (paths.length > axes ? ['values'] : []);
  const downMenu = () => indexMenu('Up', paths.filter((_, key) => key !== state.across), 'down');
  return [
    paths.length > 1 && section('winners', 'Who wins where',
      paths.length > 2 &&
        controls(indexMenu('Across', paths, 'across'), live(['across'], downMenu)),
      live(['across', 'down', 'traffic', ...held(2)], winnerMaps)),
    section('sweep', 'Cost over the sweep',
      paths.length > 1 && controls(indexMenu('Against', paths, 'across')),
      live(['across', 'hidden', 'traffic', ...held(1)], sweepCharts)),
    section('point', live(['values'], () => `At ${settingsOf(state.values)}`),
      caption('Choose the point in the bar above. The tables and error curves follow it.'),
      atPoint(['traffic'], pointAnswer)),
  ];
}

const listSection = (id, heading, sentences) =>
  sentences.length > 0 &&
  section(id, heading, element('ul', {}, sentences.map((text) => element('li', {}, text))));

const results = () => [
  overview(),
  element('section', { id: 'answer' },
    isSweep ? live(['traffic'], sweepAnswer) : atPoint(['traffic'], pointAnswer)),
  listSection('omitted', 'Left off this page', study.omitted),
  toolbar(),
  isSweep && sweepSections(),
  section('curves', 'Convergence',
    controls(checkbox('Logarithmic x-axis', 'logX')),
    atPoint(['hidden', 'traffic', 'logX'], errorCurves)),
  section('summary', 'Summary', atPoint([], summaryTable)),
  study.showcase?.graph && study.showcase.runs.length > 0 &&
    section('load', 'Load on each node', live(['hidden', 'traffic'], loadCharts)),
  censoredRuns().length > 0 && section('sent', 'Who sent when',
    censoredRuns().some(({ through }) => through > firstIterations) &&
      controls(checkbox(`Go past iteration ${firstIterations}`, 'allIterations')),
    live(['hidden', 'allIterations'], sendingCharts)),
  section('parameters', 'Parameters', atPoint([], parameterTable)),
  listSection('notes', 'Notes on the runs', study.notes),
];

document.title = title;
whileBusy(() => document.querySelector('main').append(element('div', {},
  element('h1', {}, title),
  study.runs > 0 ? results() : caption('No run has finished yet.'),
  section('scenario', 'Scenario', element('pre', {}, study.scenario)))));
