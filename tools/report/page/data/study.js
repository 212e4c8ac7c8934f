// The study's data, as page_data.hpp describes it, and the questions that several views ask of it.
import { formatAmount, formatPercent, formatReal } from './format.js';
import { unpack } from './unpack.js';

export const study = unpack(JSON.parse(document.getElementById('study').textContent));

// Puts a key's numbers in order, and shortens the long ones that a range gives if they stay apart.
function tidyKey(key, index) {
  const order = key.numbers.map((_, at) => at).sort((a, b) => key.numbers[a] - key.numbers[b]);
  const newIndexes = new Map(order.map((at, sorted) => [at, sorted]));
  for (const { values } of study.points) values[index] = newIndexes.get(values[index]);
  key.numbers = order.map((at) => key.numbers[at]);
  key.values = order.map((at) => key.values[at]);
  const brief = (number) =>
    (key.unit ? formatAmount(number, key.unit) : String(+number.toPrecision(4)));
  const short = key.values.map((text, at) => (text.length > 8 ? brief(key.numbers[at]) : text));
  if (new Set(short).size === short.length) key.values = short;
}
study.keys.forEach((key, index) => key.numbers && tidyKey(key, index));

export const isSweep = study.points.length > 1;
export const sweptPaths = study.keys.map(({ path }) => path);

export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
export const extent = (numbers) => [
  numbers.reduce((least, number) => Math.min(least, number), Infinity),
  numbers.reduce((greatest, number) => Math.max(greatest, number), -Infinity),
];

export const trialsOf = (cell) => sum(Object.values(cell.statuses));
// In an unfinished study, those that are expected to converge count too.
export const convergedOf = ({ statuses }) =>
  (statuses.converged ?? 0) + (statuses.reached ?? 0) + (statuses.projected ?? 0);
export const isRanked = (cell) => convergedOf(cell) === trialsOf(cell);
// On one cost, whose runs may be its own.
export const isRankedOn = (cell, { id }) => 'median' in (cell[id] ?? {}) && !('spent' in cell[id]);

// JSON has no infinity, so an error that overflowed arrives as null.
export const errorOf = (record) => (record.error === null ? Infinity : record.error);

export const statusName = (status) => status.replaceAll('_', ' ');

// "2 diverged, 1 iteration limit"
export const shortfallOf = (cell) =>
  Object.entries(cell.statuses)
    .filter(([status]) => status !== 'converged')
    .map(([status, count]) => `${trialsOf(cell) > 1 ? `${count} ` : ''}${statusName(status)}`)
    .join(', ');

// "network.sync = local, ...", for the keys whose indexes pass `wanted`.
export const settingsOf = (values, wanted = () => true) =>
  study.keys
    .map((key, index) => `${key.path} = ${key.values[values[index]]}`)
    .filter((_, index) => wanted(index))
    .join(', ');

// "ring, 50"
export const valuesOf = (point) =>
  study.keys.map((key, index) => key.values[point.values[index]]).join(', ');

// The points that have `values` in every key but those in `free`.
export const pointsAt = (values, free = []) =>
  study.points.filter((point) =>
    point.values.every((value, key) => free.includes(key) || value === values[key]));

const metricNames = {
  relative_squared: 'Relative squared error',
  relative: 'Relative error',
  rms: 'Root-mean-square error',
  max: 'Error of the worst node',
  objective_gap: 'Objective gap',
  objective: 'Objective',
  gradient_norm: 'Relative squared gradient',
  test_error: study.accuracy ? 'Accuracy of the mean model' : 'Test error',
  node_test_error: study.accuracy ? 'Accuracy at the nodes' : 'Test error at the nodes',
  worst_test_error: `${study.accuracy ? 'Accuracy' : 'Test error'} of the worst node`,
};
export const metricName = metricNames[study.metric] ?? 'Error';

// Where the rows have classes, an error is shown as an accuracy in percent.
export const shownError = (error) => (study.accuracy ? 100 * (1 - error) : error);
export const formatShown = study.accuracy ? formatPercent : formatReal;
export const formatError = (error) => formatShown(shownError(error));
export const errorNoun = study.accuracy ? 'accuracy' : 'error';

// Whether a run with this status spent the budget that it was given.
export const spentBudget = (status, { values }) =>
  status === 'budget_limit' || status === 'time_limit' ||
  (status === 'iteration_limit' && stopAt(values).target === 0);
export const endedAsAsked = (cell, point) => Object.keys(cell.statuses)
  .every((status) => status === 'converged' || spentBudget(status, point));

// What `stop` holds at a sweep point, where the sweep may have changed it.
export function stopAt(values) {
  const swept = (path) => {
    const key = sweptPaths.indexOf(path);
    return study.keys[key]?.values[values[key]];
  };
  if (swept('stop') !== undefined) return { target: 0, metric: 'Error' };
  return {
    target: Number(swept('stop.error') ?? study.target),
    metric: metricNames[swept('stop.metric')] ?? metricName,
  };
}
