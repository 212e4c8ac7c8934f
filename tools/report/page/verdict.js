// Puts into words the verdicts that come with the data.
import { formatList, formatRange, formatRatio } from './format.js';
import { study, trialsOf } from './study.js';

// Gives {kind, winner, runnerUp, level} with cells for methods: see study/output/verdict.hpp.
export function verdictOf(point, cost) {
  const [kind, ...methods] = point.verdicts[cost.id];
  const [winner, runnerUp, ...level] =
    methods.map((method) => point.cells.find((cell) => cell.method === method));
  return { kind, winner, runnerUp, level };
}

// The winner, or a method with the same median.
export function isBest(point, cell, cost) {
  const { kind, winner, level } = verdictOf(point, cost);
  return cell === winner || (kind === 'tie' && level.includes(cell));
}

export const labelsOf = (cells) => formatList(cells.map(({ method }) => study.methods[method]));

// The runner-up's ratio to the winner, as an estimate, if there is one.
export const marginOf = ({ runnerUp }, cost) => runnerUp?.[cost.id].ratio;

const unbroken = (text) => text.replaceAll(' ', '\u00a0');

export function marginText(verdict, cost) {
  const margin = marginOf(verdict, cost);
  if (!margin || verdict.kind === 'tie') return '';
  const [ratio, low, high] = margin;
  const interval = low === undefined ? '' : ` (${unbroken(formatRange(low, high, formatRatio))})`;
  const rival = labelsOf([verdict.runnerUp]);
  return `${rival} takes ${formatRatio(ratio)}× ${cost.more}${interval}.`;
}

export function certaintyText({ kind, winner, level }) {
  switch (kind) {
    case 'none': return 'No method converged in every trial';
    case 'unshared': return 'Fewer than two of the ranked methods do this kind of work';
    case 'alone': return study.methods.length > 1
      ? 'No other method converged in every trial'
      : 'There is no other method to compare';
    case 'tie': return `Ties with ${labelsOf(level)}`;
    case 'single': return 'One trial cannot tell whether this is chance';
    case 'close': return `${trialsOf(winner)} trials cannot tell it from ${labelsOf(level)}`;
    default: return `Clear over ${trialsOf(winner)} trials`;
  }
}
