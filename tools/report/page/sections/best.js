// The sweep point at which each method does best.
import { finalError, leadMeasure, measureText, tabledCosts } from '../data/costs.js';
import { formatRatio } from '../data/format.js';
import { study, valuesOf } from '../data/study.js';
import { caption, element, table } from '../drawing/dom.js';
import { methodHeading } from '../drawing/legend.js';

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

// A cost that is the same at every point, under each method, has no best one.
const varies = ({ id }) => study.methods.some((_, method) =>
  study.best[method][id]?.equals < study.points.length);

export function bestPoints() {
  const others = leadMeasure === finalError ? [] : tabledCosts.slice(1).filter(varies);
  const measures = [leadMeasure, ...others];
  const names = study.methods.map((_, method) => methodHeading(method));
  if (names.length > 1) names.push(element('th', { scope: 'row' }, 'Of all'));
  const rows = names.map((name, row) => [name, measures.map((cost) => bestEntry(row, cost))]);
  return [
    caption('The point with the least median, among those where the method is ranked. Beneath ' +
      'are that median and the next best, as a ratio. One near 1 may be chance.'),
    table(['Method', ...measures.map(({ best }) => best)], rows),
  ];
}
