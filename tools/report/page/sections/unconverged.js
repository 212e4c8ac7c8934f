// How the runs ended that did not converge, along one swept key.
import { counted, formatRange } from '../data/format.js';
import { isShown, state } from '../data/state.js';
import {
  endedAsAsked, errorNoun, errorOf, extent, formatShown, shortfallOf, shownError, stopAt, study,
  trialsOf,
} from '../data/study.js';
import { caption, element, table } from '../drawing/dom.js';
import { methodHeading } from '../drawing/legend.js';

const mostShortfalls = 30;

// Neighbouring values of a numeric key at which a method ended alike make one stretch.
function stretchesOf(points, method) {
  const stretches = [];
  points.forEach((point, index) => {
    const cell = point.cells.find((each) => each.method === method);
    if (!cell || endedAsAsked(cell, point) || stopAt(point.values).target === 0) return;
    const how = `${shortfallOf(cell)}${trialsOf(cell) > 1 ? ` (${trialsOf(cell)} trials)` : ''}`;
    const last = stretches.at(-1);
    const joins = study.keys[state.across].numbers && last?.to === index - 1 && last.how === how;
    if (!joins) stretches.push({ method, how, from: index, errors: [] });
    stretches.at(-1).to = index;
    if ('error' in cell) stretches.at(-1).errors.push(shownError(errorOf(cell)));
  });
  return stretches;
}

// `points` are in the order of the key.
export function shortfallTable(points) {
  const { path, values } = study.keys[state.across];
  const stretches =
    study.methods.flatMap((_, method) => stretchesOf(points, method)).filter(isShown);
  const valueAt = (index) => values[points[index].values[state.across]];
  const rows = stretches.slice(0, mostShortfalls).map(({ method, from, to, how, errors }) => [
    methodHeading(method),
    element('td', {}, formatRange(from, to, valueAt)),
    element('td', {}, how),
    element('td', {}, errors.length > 0 ? formatRange(...extent(errors), formatShown) : '–'),
  ]);
  const more = stretches.length - rows.length;
  return rows.length > 0 && [
    table(['Did not converge', path, 'How the runs ended', `Median final ${errorNoun}`], rows),
    more > 0 && caption(`summary.csv has ${counted(more, 'more row')}.`),
  ];
}
