// The verdicts that come with the data.
import { finalError } from './costs.js';
import { formatList, formatRange, formatRatio } from './format.js';
import { study } from './study.js';

// Gives {kind, brief, certainty, winner, runnerUp}, with cells for methods.
export function verdictOf(point, cost) {
  const [kind, certainty, ...methods] = point.verdicts[cost.id] ?? [];
  const [winner, runnerUp] =
    methods.map((method) => point.cells.find((cell) => cell.method === method));
  return { kind, brief: study.briefs[kind], certainty, winner, runnerUp };
}

export const labelsOf = (cells) => formatList(cells.map(({ method }) => study.methods[method]));

// The runner-up's ratio to the winner, as an estimate, if there is one.
export const marginOf = ({ kind, runnerUp }, cost) => kind !== 'tie' && runnerUp?.[cost.id].ratio;

const unbroken = (text) => text.replaceAll(' ', '\u00a0');

const verbOf = (cost) => (cost === finalError ? 'ends' : 'takes');

export function marginText(verdict, cost) {
  const margin = marginOf(verdict, cost);
  if (!margin) return '';
  const [ratio, low, high] = margin;
  const interval = low === undefined ? '' : ` (${unbroken(formatRange(low, high, formatRatio))})`;
  const rival = labelsOf([verdict.runnerUp]);
  return `${rival} ${verbOf(cost)} ${formatRatio(ratio)}× ${cost.more}${interval}.`;
}
