// The table of costs and the table of parameters at one sweep point.
import { finalError, isRankedOnError, nounOf, tabledCosts } from '../data/costs.js';
import { formatAmount, formatList, formatRange, formatRatio } from '../data/format.js';
import {
  convergedOf, endedAsAsked, errorNoun, errorOf, formatError, isRanked, isRankedOn, isSweep,
  shortfallOf, study, trialsOf,
} from '../data/study.js';
import { labelsOf, verdictOf } from '../data/verdict.js';
import { button, caption, controls, download, element, table } from '../drawing/dom.js';
import { methodHeading } from '../drawing/legend.js';
import { latexTable } from './latex.js';

const ratioLine = ({ best, ratio }) =>
  !best && ratio && element('small', {}, `${formatRatio(ratio[0])}×`);

function costEntry(point, cell, cost) {
  const { median, mean, none, spent, best } = cell[cost.id];
  const amount = (number) => formatAmount(number, cost.unit);
  if (isRankedOnError(point) && spent !== undefined) {
    return element('td', {}, amount(spent));
  }
  if (median === undefined && spent !== undefined && endedAsAsked(cell, point)) {
    return element('td', { class: 'unranked' }, `(${amount(spent)})`);
  }
  if (median === undefined) return element('td', { class: 'unranked' }, none ? 'none' : '–');
  const title = mean &&
    `Mean ${amount(mean[0])}, 95% interval ${formatRange(mean[1], mean[2], amount)}`;
  if (!isRankedOn(cell, cost)) {
    return element('td', { class: 'unranked', title }, `(${amount(median)})`);
  }
  return element('td', { class: best ? 'best' : undefined, title },
    amount(median), ratioLine(cell[cost.id]));
}

const errorEntry = (cell) => element('td', { class: cell.final?.best ? 'best' : undefined },
  'error' in cell ? formatError(errorOf(cell)) : '–', ratioLine(cell.final ?? {}));

function endingEntry(point, cell) {
  const text = endedAsAsked(cell, point) && convergedOf(cell) === 0
    ? 'spent the budget'
    : [`${convergedOf(cell)} of ${trialsOf(cell)} converged`,
      !isRanked(cell) && element('small', {}, shortfallOf(cell))];
  return element('td', { title: cell.reason }, text);
}

// Each is {name, entry} and, if methods may be ranked on it, its `measure`. The lead is first.
function summaryColumns(point) {
  const costs = tabledCosts.map((cost) =>
    ({ name: cost.name, measure: cost, entry: (cell) => costEntry(point, cell, cost) }));
  if (point.cells.every(isRanked)) return costs;
  const error = { name: `Final ${errorNoun}`, measure: finalError, entry: errorEntry };
  const endings = { name: 'How the runs ended', entry: (cell) => endingEntry(point, cell) };
  if (!isRankedOnError(point)) return [...costs, error, endings];
  const asAsked = point.cells.every((cell) => endedAsAsked(cell, point));
  return [error, ...costs, ...(asAsked ? [] : [endings])];
}

function surenessRow(point, columns) {
  const entry = ({ measure }) => {
    const { winner, kind, brief, certainty } = measure ? verdictOf(point, measure) : {};
    return element('td', { class: `certainty ${kind ?? ''}`, title: certainty },
      (winner || kind === 'mean_only') && brief);
  };
  return [element('th', { scope: 'row' }, 'The lead is'), columns.map(entry)];
}

function latexButton(text, points) {
  const type = 'application/x-tex';
  return button(text, () => download('summary.tex', new Blob([latexTable(points)], { type })));
}

export function summaryTable(point) {
  const columns = summaryColumns(point);
  const rows = point.order.map((place) => point.cells[place])
    .map((cell) => [methodHeading(cell.method), columns.map(({ entry }) => entry(cell))]);
  const unranked = point.cells.filter((cell) => !cell.final);
  const isContest = point.cells.length > 1 && trialsOf(point.cells[0]) > 1;
  const partial = point.cells.some((cell) =>
    !isRanked(cell) && (convergedOf(cell) > 0 || endedAsAsked(cell, point)));
  const ratios = point.cells.length > 1 && (isContest
    ? ' Ratios to the best are averaged trial by trial, and are not ratios of the medians.'
    : ' The small figures are ratios to the best.');
  return [
    table(['Method', ...columns.map(({ name }) => name)], rows,
      isContest && surenessRow(point, columns)),
    isRankedOnError(point)
      ? caption(`Medians of the final ${errorNoun}, the best in bold, and of what the runs spent.`,
        ratios,
        unranked.length > 0 &&
          ` Not ranked, ${study.partial ? 'being under way, or ' : ''}having broken down or met ` +
          `no budget: ${labelsOf(unranked)}.`)
      : caption(!study.partial && point.cells.every(isRanked) && 'All runs converged. ',
        'Median cost of reaching the target, with the best in bold.', ratios,
        point.tunedFor === 'each' && ' Each column is from runs tuned for its cost.',
        partial && ' A figure in brackets is not ranked, since not every trial converged.'),
    point.cells.filter(({ statuses, reason }) => statuses.failed && reason)
      .map((cell) => caption(`${study.methods[cell.method]}: ${cell.reason}`)),
    controls(latexButton('Save as LaTeX', [point]),
      isSweep && latexButton('Save all points as LaTeX', study.points)),
  ];
}

function parameterLine([name, value, least, greatest]) {
  const spread = least !== undefined && ` (from ${least} to ${greatest} over the trials)`;
  return element('div', {}, `${name} = `, element('b', {}, String(value)), spread);
}

function parameterLines({ parameters, tunings }) {
  if (!tunings) return parameters.length > 0 ? parameters.map(parameterLine) : '–';
  return tunings.map(([objectives, values]) => [
    element('small', {}, `Tuned for ${formatList(objectives.map(nounOf), objectives.length)}`),
    values.map(parameterLine),
  ]);
}

export const parameterTable = (point) =>
  table(['Method', 'As used, whether given, default or tuned'], point.cells.map((cell) => [
    methodHeading(cell.method),
    element('td', {}, parameterLines(cell)),
  ]));
