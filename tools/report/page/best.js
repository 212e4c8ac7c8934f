// The sweep point at which each method does best.
import { finalError, isRankedOnError, shownCosts } from './costs.js';
import { caption, element, table } from './dom.js';
import { formatAmount, formatRatio, formatReal } from './format.js';
import { methodName } from './legend.js';
import { state } from './state.js';
import { isRankedOn, study, valuesOf } from './study.js';

// With no `method`, the best pairing of a method and a point.
function bestEntry(method, cost) {
  const ofAll = method === undefined;
  // Without "at", a swept number would read as the cost.
  const nameOf = (cell, point) =>
    `${ofAll ? `${study.methods[cell.method]} ` : ''}at ${valuesOf(point)}`;
  const ranked = study.points
    .flatMap((point) => point.cells
      .filter((cell) => (ofAll || cell.method === method) && isRankedOn(cell, cost))
      .map((cell) => ({ name: nameOf(cell, point), median: cell[cost.id].median })))
    .sort((a, b) => a.median - b.median);
  if (ranked.length === 0) return element('td', { class: 'unranked' }, '–');
  const [{ name, median }] = ranked;
  const equals = ranked.filter((other) => other.median === median).length;
  const next = ranked[equals];
  const amount = cost === finalError ? formatReal(median) : formatAmount(median, cost.unit);
  const where = !ofAll && equals === study.points.length
    ? 'any'
    : [element('b', {}, name), equals > 1 && ` and ${equals - 1} more`];
  const lead = next && median > 0 &&
    `; ${formatRatio(next.median / median)}× ${ofAll ? 'for ' : ''}${next.name}`;
  return element('td', {}, where, element('small', {}, amount, lead));
}

export function bestPoints() {
  const measures = study.points.every(isRankedOnError) ? [finalError] : shownCosts(state);
  const rows = study.methods.map((_, method) => [
    element('th', { scope: 'row' }, methodName(method)),
    measures.map((cost) => bestEntry(method, cost)),
  ]);
  if (rows.length > 1) {
    rows.push([element('th', { scope: 'row' }, 'Of all'),
      measures.map((cost) => bestEntry(undefined, cost))]);
  }
  return [
    caption('The point with the least median, among those where the method is ranked. Beneath ' +
      'are that median and the next best, as a ratio. One near 1 may be chance.'),
    table(['Method', ...measures.map(({ best }) => best)], rows),
  ];
}
