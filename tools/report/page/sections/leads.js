// Who leads on each cost over a whole sweep.
import { finalError, leadMeasure, measureWith } from '../data/costs.js';
import { counted, formatCount, formatList, formatRange } from '../data/format.js';
import { isRanked, study } from '../data/study.js';
import { caption, element, table } from '../drawing/dom.js';
import { methodName } from '../drawing/legend.js';

const mostLeads = 3;

// With one key, the stretches of its values; with more, how many points.
function whereText(points) {
  if (points.length === study.points.length) return 'every point';
  if (study.keys.length > 1) {
    return `${formatCount(points.length)} of ${counted(study.points.length, 'point')}`;
  }
  const { values, numbers } = study.keys[0];
  const stretches = [];
  for (const value of points.map((point) => study.points[point].values[0]).sort((a, b) => a - b)) {
    const last = stretches.at(-1);
    if (numbers && last?.[1] === value - 1) last[1] = value;
    else stretches.push([value, value]);
  }
  const written = (index) => values[index];
  return formatList(stretches.map(([first, last]) => formatRange(first, last, written)));
}

// A lone winner has no margin, so the margin of the other points must say where it holds.
function leadLine({ methods, points, margin, without }) {
  const led = points.filter((point) => !without.includes(point));
  const next = without.length > 0 ? `At ${whereText(led)} the next best` : 'The next best';
  return element('div', {},
    methods.map((method) => [element('b', { class: 'winner' }, methodName(method)), ' ']),
    element('small', {}, `${methods.length > 1 ? 'Tied at' : 'At'} ${whereText(points)}.`,
      margin && ` ${next} ${margin}.`));
}

function leadRow({ measure, sureness, leads }) {
  const others = new Set(leads.slice(mostLeads).flatMap(({ methods }) => methods));
  const labels = [...others].map((method) => study.methods[method]);
  return [
    element('th', { scope: 'row' }, measureWith(measure).best),
    element('td', {}, leads.slice(0, mostLeads).map(leadLine),
      labels.length > 0 && element('small', {}, `Elsewhere: ${formatList(labels)}.`)),
    element('td', {}, sureness),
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

// A method on its own has no lead.
export const leadTable = () => [
  study.methods.length > 1 && table(['Measure', 'Who leads', 'How sure'], study.leads.map(leadRow)),
  leadMeasure !== finalError && unrankedCaption(),
];
