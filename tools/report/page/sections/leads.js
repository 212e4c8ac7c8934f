// Who wins on each cost over a whole sweep.
import { finalError, isRankedOnError, tabledCosts } from '../data/costs.js';
import { caption, element, table } from '../drawing/dom.js';
import { counted, formatCount, formatList, formatRange, formatRatio } from '../data/format.js';
import { methodName } from '../drawing/legend.js';
import { extent, isRanked, study } from '../data/study.js';
import { labelsOf, marginOf, verbOf, verdictOf } from '../data/verdict.js';

const mostWinners = 3;

// With one key, the stretches of values at which a method wins; with more, how many points.
function whereText(wins) {
  const points = wins.map(({ point }) => point);
  if (points.length === study.points.length) return 'At every point';
  if (study.keys.length > 1) {
    return `At ${formatCount(points.length)} of ${counted(study.points.length, 'point')}`;
  }
  const { values, numbers } = study.keys[0];
  const stretches = [];
  for (const value of points.map((point) => point.values[0]).sort((a, b) => a - b)) {
    const last = stretches.at(-1);
    if (numbers && last?.[1] === value - 1) last[1] = value;
    else stretches.push([value, value]);
  }
  const written = (index) => values[index];
  return `At ${formatList(stretches.map(([first, last]) => formatRange(first, last, written)))}`;
}

// A tie or a lone winner has no margin, so the others' must say where they hold. In a close race,
// the method with the lower median may be behind trial by trial.
function leadText(wins, cost) {
  const led = wins.filter(({ margin }) => margin);
  if (led.length === 0) return '';
  const next = led.length < wins.length ? `${whereText(led)} the next best` : 'The next best';
  const [least, greatest] = extent(led.map(({ margin }) => margin[0]));
  if (greatest <= 1) return `${next} is level with it.`;
  const range = least > 1
    ? formatRange(least, greatest, formatRatio)
    : `up to ${formatRatio(greatest)}`;
  return `${next} ${verbOf(cost)} ${range}× ${cost.more}.`;
}

// `wins` is a list of {point, method, margin}, where the margin may be missing.
function winnerLines(wins, cost) {
  const groups = study.methods
    .map((_, method) => wins.filter((win) => win.method === method))
    .filter((group) => group.length > 0)
    .sort((a, b) => b.length - a.length);
  const lines = groups.slice(0, mostWinners).map((group) => element('div', {},
    element('b', { class: 'winner' }, methodName(group[0].method)),
    ' ', element('small', {}, `${whereText(group)}. `, leadText(group, cost))));
  const others = groups.slice(mostWinners).map(([win]) => win);
  return [lines, others.length > 0 && element('small', {}, `Elsewhere: ${labelsOf(others)}.`)];
}

function sweepRow(cost) {
  const points = cost === finalError ? study.points.filter(isRankedOnError) : study.points;
  const verdicts = points.map((point) => ({ point, ...verdictOf(point, cost) }));
  const wins = verdicts.flatMap(({ point, ...verdict }) =>
    point.cells.filter((cell) => cell[cost.id]?.best)
      .map(({ method }) => ({ point, method, margin: marginOf(verdict, cost) })));
  const tally = [...new Set(verdicts.map(({ brief }) => brief))]
    .map((name) => [name, verdicts.filter(({ brief }) => brief === name).length])
    .sort(([, a], [, b]) => b - a)
    .map(([name, count]) => `${name} at ${counted(count, 'point')}`)
    .join(', ');
  return [
    element('th', { scope: 'row' }, cost.best),
    element('td', {}, winnerLines(wins, cost)),
    element('td', {}, tally),
  ];
}

function unrankedCaption() {
  const unranked = study.points.flatMap(({ cells }) => cells.filter((cell) => !isRanked(cell)));
  const places = study.methods.flatMap((label, method) => {
    const count = unranked.filter((cell) => cell.method === method).length;
    return count > 0 ? [`${label} at ${counted(count, 'point')}`] : [];
  });
  return places.length > 0 &&
    caption(`Not ranked where some trial did not converge: ${formatList(places)}.`);
}

export function winnerTable() {
  const onCosts = !study.points.every(isRankedOnError);
  const measures =
    [...(onCosts ? tabledCosts : []), ...(study.points.some(isRankedOnError) ? [finalError] : [])];
  return [
    table(['Measure', 'Winner', 'How sure'], measures.map(sweepRow)),
    onCosts && unrankedCaption(),
  ];
}
