// The sweep point at which each method does best.
import { finalError, isRankedOnError, measureText, tabledCosts } from '../data/costs.js';
import { caption, element, table } from '../drawing/dom.js';
import { formatRatio } from '../data/format.js';
import { methodName } from '../drawing/legend.js';
import { study, valuesOf } from '../data/study.js';

// The last row has the best pairing of a method and a point.
function bestEntry(row, cost) {
  if (!(cost.id in study.best[row])) return element('td', { class: 'unranked' }, '–');
  const { least, equals, next } = study.best[row][cost.id];
  const ofAll = row === study.methods.length;
  // Without "at", a swept number would read as the cost.
  const nameOf = ({ method, point }) =>
    `${ofAll ? `${study.methods[method]} ` : ''}at ${valuesOf(study.points[point])}`;
  const where = !ofAll && equals === study.points.length
    ? 'any'
    : [element('b', {}, nameOf(least)), equals > 1 && ` and ${equals - 1} more`];
  const lead = next && least.median > 0 &&
    `; ${formatRatio(next.median / least.median)}× ${ofAll ? 'for ' : ''}${nameOf(next)}`;
  return element('td', {}, where, element('small', {}, measureText(least.median, cost), lead));
}

export function bestPoints() {
  const measures = study.points.every(isRankedOnError) ? [finalError] : tabledCosts;
  const names = study.methods.map((_, method) => methodName(method));
  const rows = (names.length > 1 ? [...names, 'Of all'] : names).map((name, row) =>
    [element('th', { scope: 'row' }, name), measures.map((cost) => bestEntry(row, cost))]);
  return [
    caption('The point with the least median, among those where the method is ranked. Beneath ' +
      'are that median and the next best, as a ratio. One near 1 may be chance.'),
    table(['Method', ...measures.map(({ best }) => best)], rows),
  ];
}
