// The table of costs and the table of parameters at one sweep point.
import { costs, isRankedOnError, nounOf } from './costs.js';
import { button, caption, controls, download, element, table } from './dom.js';
import { formatAmount, formatList, formatRange, formatRatio } from './format.js';
import { latexTable } from './latex.js';
import { methodName } from './legend.js';
import {
  convergedOf, errorNoun, errorOf, formatError, isRanked, isRankedOn, shortfallOf, study, trialsOf,
} from './study.js';

const rowHeading = ({ method }) => element('th', { scope: 'row' }, methodName(method));

function costEntry(point, cell, cost) {
  const { median, mean, ratio, none, spent, best } = cell[cost.id];
  const amount = (number) => formatAmount(number, cost.unit);
  if (isRankedOnError(point) && spent !== undefined) {
    return element('td', { class: 'unranked' }, amount(spent));
  }
  if (median === undefined) return element('td', { class: 'unranked' }, none ? 'none' : '–');
  const title = mean &&
    `Mean ${amount(mean[0])}, 95% interval ${formatRange(mean[1], mean[2], amount)}`;
  if (!isRankedOn(cell, cost)) {
    return element('td', { class: 'unranked', title }, `(${amount(median)})`);
  }
  return element('td', { class: best ? 'best' : undefined, title },
    amount(median), !best && ratio && element('small', {}, `${formatRatio(ratio[0])}×`));
}

function latexButton(text, points) {
  const type = 'application/x-tex';
  return button(text, () => download('summary.tex', new Blob([latexTable(points)], { type })));
}

export function summaryTable(point) {
  const rows = point.cells.map((cell) => [
    rowHeading(cell),
    element('td', { title: cell.reason }, `${convergedOf(cell)} of ${trialsOf(cell)}`,
      !isRanked(cell) && element('small', {}, shortfallOf(cell))),
    costs.map((cost) => costEntry(point, cell, cost)),
    element('td', { class: cell.final?.best ? 'best' : undefined },
      'error' in cell ? formatError(errorOf(cell)) : '–'),
  ]);
  const partial = point.cells.some((cell) => convergedOf(cell) > 0 && !isRanked(cell));
  return [
    isRankedOnError(point)
      ? caption(`Medians of what the runs spent and of their final ${errorNoun}, the best in bold.`)
      : caption('Median cost of reaching the target, with the best in bold and ratios to it.',
        point.tunedFor === 'each' && ' Each column is from runs tuned for its cost.',
        partial && ' Brackets mark a median of only the trials that converged: it is not ranked.'),
    table(['Method', 'Converged', ...costs.map(({ name }) => name), `Final ${errorNoun}`], rows),
    point.cells.filter(({ statuses, reason }) => statuses.failed && reason)
      .map((cell) => caption(`${study.methods[cell.method]}: ${cell.reason}`)),
    controls(latexButton('Save as LaTeX', [point]),
      study.points.length > 1 && latexButton('Save all points as LaTeX', study.points)),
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
    rowHeading(cell),
    element('td', {}, parameterLines(cell)),
  ]));
