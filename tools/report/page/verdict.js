// Who wins on one cost at one sweep point, and whether the trials can tell.
import { formatList, formatRange, formatRatio } from './format.js';
import { isRanked, study, trialsOf } from './study.js';

// The winner, or a method that cost just the same.
export const isBest = (point, cell, cost) =>
  point.winners[cost.id] === cell.method || cell[cost.id].ratio?.every((bound) => bound === 1);

// Gives {kind, winner, rivals, level}, where `rivals` are the other ranked cells, cheapest first,
// and `level` those of them that the winner is not shown to beat. `kind` is
//   none     no method converged in every trial
//   alone    only the winner did
//   tie      a rival cost just the same
//   single   one trial gives no interval
//   close    a rival's interval reaches 1
//   clear    every rival's interval lies above 1
export function verdictOf(point, cost) {
  const winner = point.cells.find(({ method }) => method === point.winners[cost.id]);
  if (!winner) return { kind: 'none' };
  const rivals = point.cells
    .filter((cell) => cell !== winner && isRanked(cell))
    .sort((a, b) => a[cost.id].median - b[cost.id].median);
  const verdict = (kind, level = []) => ({ kind, winner, rivals, level });
  if (rivals.length === 0) return verdict('alone');
  const tied = rivals.filter((cell) => isBest(point, cell, cost));
  if (tied.length > 0) return verdict('tie', tied);
  if (trialsOf(winner) === 1) return verdict('single');
  // There is no ratio to a cost of 0, so then the means' intervals must lie apart.
  const isBeaten = ({ ratio, mean }) =>
    (ratio ? ratio[1] > 1 : mean?.[1] > winner[cost.id].mean[2]);
  const level = rivals.filter((cell) => !isBeaten(cell[cost.id]));
  return verdict(level.length > 0 ? 'close' : 'clear', level);
}

export const labelsOf = (cells) => formatList(cells.map(({ method }) => study.methods[method]));

// The runner-up's ratio to the winner, as an estimate, if there is one.
export const marginOf = ({ rivals }, cost) => rivals?.[0]?.[cost.id].ratio;

const unbroken = (text) => text.replaceAll(' ', '\u00a0');

export function marginText(verdict, cost) {
  const margin = marginOf(verdict, cost);
  if (!margin || verdict.kind === 'tie') return '';
  const [ratio, low, high] = margin;
  const interval = low === undefined ? '' : ` (${unbroken(formatRange(low, high, formatRatio))})`;
  const rival = labelsOf(verdict.rivals.slice(0, 1));
  return `${rival} takes ${formatRatio(ratio)}× ${cost.more}${interval}.`;
}

export function certaintyText({ kind, winner, level }) {
  switch (kind) {
    case 'none': return 'No method converged in every trial';
    case 'alone': return study.methods.length > 1
      ? 'No other method converged in every trial'
      : 'There is no other method to compare';
    case 'tie': return `Ties with ${labelsOf(level)}`;
    case 'single': return 'One trial cannot tell whether this is chance';
    case 'close': return `${trialsOf(winner)} trials cannot tell it from ${labelsOf(level)}`;
    default: return `Clear over ${trialsOf(winner)} trials`;
  }
}
