// The cards that say who wins: at one sweep point, and over a whole sweep.
import { finalError, isRankedOnError, measureText, shownCosts } from './costs.js';
import { caption, element } from './dom.js';
import { counted, formatCount, formatList, formatRange, formatRatio } from './format.js';
import { methodName } from './legend.js';
import { state } from './state.js';
import { extent, isRanked, shortfallOf, study, trialsOf } from './study.js';
import { labelsOf, marginOf, marginText, verbOf, verdictOf } from './verdict.js';

const mostWinners = 3;

const cards = (list) => element('div', { class: 'cards' }, list);
const winnerLine = (name) => element('p', { class: 'winner' }, name);

const card = (heading, body, certainty, clear) =>
  element('div', { class: 'card' },
    element('h3', {}, heading),
    body,
    element('p', { class: clear ? 'certainty clear' : 'certainty' }, certainty));

// The methods that are left out of a ranking because they have none of this cost.
function abstainersLine(points, cost) {
  const cells = points.flatMap((point) => point.cells).filter((cell) => cell[cost.id]?.none);
  const labels = [...new Set(cells.map(({ method }) => method))].map((at) => study.methods[at]);
  return labels.length > 0 &&
    element('p', {}, `Not ranked, with no ${cost.noun}: ${formatList(labels)}.`);
}

function costCard(point, cost) {
  const verdict = verdictOf(point, cost);
  const { winner, kind, certainty } = verdict;
  const absence = kind === 'mean_only' ? 'No clear winner' : 'Not compared';
  if (!winner) return card(cost.best, winnerLine(absence), certainty, false);
  const amount = [measureText(winner[cost.id].median, cost), cost.unit === '' && ` ${cost.noun}`];
  const body = [
    winnerLine(methodName(winner.method)),
    element('p', {}, element('b', {}, amount), element('br'), marginText(verdict, cost)),
    abstainersLine([point], cost),
  ];
  return card(cost.best, body, certainty, kind === 'clear');
}

const noRanking = 'No method converged in every trial, so none is ranked on cost. ';

export function pointAnswer(point) {
  const onError = isRankedOnError(point);
  const unranked = point.cells.filter((cell) => (onError ? !cell.final : !isRanked(cell)));
  const excuse = (cell) => {
    const broke = cell.statuses.failed || cell.statuses.diverged;
    return `${labelsOf([cell])} (${onError && !broke ? 'no budget limits it' : shortfallOf(cell)})`;
  };
  return [
    cards((onError ? [finalError] : shownCosts(state)).map((cost) => costCard(point, cost))),
    caption(onError && noRanking,
      trialsOf(point.cells[0]) > 1 &&
        'Figures are medians. Ratios pair the trials, and have their 95% intervals in brackets. ',
      unranked.length > 0 && `Not ranked: ${formatList(unranked.map(excuse))}.`),
  ];
}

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
  const lines = groups.slice(0, mostWinners).map((group) => [
    winnerLine(methodName(group[0].method)),
    element('p', {}, `${whereText(group)}. `, leadText(group, cost)),
  ]);
  const others = groups.slice(mostWinners).map(([win]) => win);
  return [lines, others.length > 0 && element('p', {}, `Elsewhere: ${labelsOf(others)}.`)];
}

function sweepCard(cost) {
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
  const body = [winnerLines(wins, cost), abstainersLine(study.points, cost)];
  return card(cost.best, body, tally[0].toUpperCase() + tally.slice(1),
    verdicts.every(({ kind }) => kind === 'clear'));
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

export function sweepAnswer() {
  if (study.points.every(isRankedOnError)) {
    return [cards(sweepCard(finalError)), caption(noRanking)];
  }
  const measures = shownCosts(state).concat(study.points.some(isRankedOnError) ? finalError : []);
  return [cards(measures.map(sweepCard)), unrankedCaption()];
}
