// Puts into words the verdicts that come with the data.
import { finalError, nounOf } from './costs.js';
import { formatList, formatRange, formatRatio } from './format.js';
import { study, trialsOf } from './study.js';

// Gives {kind, winner, runnerUp, level} with cells for methods: see study/output/verdict.hpp.
export function verdictOf(point, cost) {
  const [kind, ...methods] = point.verdicts[cost.id] ?? ['none'];
  const [winner, runnerUp, ...level] =
    methods.map((method) => point.cells.find((cell) => cell.method === method));
  return { kind, winner, runnerUp, level, tunedFor: point.tunedFor };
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

export const verbOf = (cost) => (cost === finalError ? 'ends' : 'takes');

export function marginText(verdict, cost) {
  const margin = marginOf(verdict, cost);
  if (!margin || verdict.kind === 'tie') return '';
  const [ratio, low, high] = margin;
  const interval = low === undefined ? '' : ` (${unbroken(formatRange(low, high, formatRatio))})`;
  const rival = labelsOf([verdict.runnerUp]);
  return `${rival} ${verbOf(cost)} ${formatRatio(ratio)}× ${cost.more}${interval}.`;
}

// Whether the methods at a point were tuned for something other than this cost.
export const isTunedOtherwise = ({ tunedFor }, cost) =>
  cost !== finalError && !['', 'each', 'error', cost.key].includes(tunedFor);

export const tunedOtherwiseText = ({ tunedFor }, cost) =>
  `Tuned for ${nounOf(tunedFor)}, so another may win when tuned for ${cost.noun}`;

export function certaintyText(verdict, cost) {
  const { kind, winner, level } = verdict;
  const ranked = cost === finalError ? 'can be ranked' : 'converged in every trial';
  switch (kind) {
    case 'none': return `No method ${ranked}`;
    case 'unshared': return 'Fewer than two of the ranked methods do this kind of work';
    case 'alone': return study.methods.length > 1
      ? `No other method ${ranked}`
      : 'There is no other method to compare';
    case 'untuned': return tunedOtherwiseText(verdict, cost);
    case 'unsettled':
      return `The search did not settle for ${labelsOf(level)}, which may do better`;
    case 'cut_short': return `stop.iterations ended ${labelsOf(level)} before the budget did`;
    case 'tie': return `Ties with ${labelsOf(level)}`;
    case 'single': return 'One trial cannot tell whether this is chance';
    case 'close': return `${trialsOf(winner)} trials cannot tell it from ${labelsOf(level)}`;
    default: return study.partial
      ? 'Ahead in the runs that have finished'
      : `Clear over ${trialsOf(winner)} trials`;
  }
}
