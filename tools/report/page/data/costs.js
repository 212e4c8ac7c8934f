// The costs on which methods are compared. `id` names a cost in the data.
import { formatAmount } from './format.js';
import { formatError, study } from './study.js';

// An optional cost that no method has is left out.
export const costs = study.costs.filter(({ id, optional }) => !optional ||
  study.points.some(({ cells }) =>
    cells.some((cell) => 'median' in cell[id] || 'spent' in cell[id])));

// What the methods are ranked on at a point where none always converged.
export const finalError = study.accuracy
  ? { id: 'final', noun: 'final accuracy', best: 'Highest final accuracy', more: 'as often wrong' }
  : { id: 'final', noun: 'final error', best: 'Lowest final error', more: 'as high' };
export const isRankedOnError = (point) => finalError.id in point.verdicts;

export const costWith = (id) => study.costs.find((cost) => cost.id === id);
export const measureWith = (id) => costWith(id) ?? finalError;
// What the page opens with, and the costs that are worth a column.
export const leadMeasure = measureWith(study.answer.measure);
export const tabledCosts = study.answer.columns.map(costWith);

export const measureText = (amount, cost) =>
  (cost === finalError ? formatError(amount) : formatAmount(amount, cost.unit));

export const nounOf = (key) =>
  (key === 'error' ? 'the final error' : study.costs.find((cost) => cost.key === key)?.noun ?? key);

// The costs of a group count the same thing in different ways, so charts show one at a
// time. The last is the broadest, and is shown first.
export const costsIn = (group) => costs.filter((cost) => cost.group === group).reverse();

// `chosen` has the id of a cost under the name of each group.
export const shownCosts = (chosen) =>
  costs.filter(({ id, group }) => !group || chosen[group] === id);
