// Where one trial's energy went: by node and by state.
import { formatAmount, formatCount, formatRatio } from '../data/format.js';
import { isShown } from '../data/state.js';
import { extent, study, sum } from '../data/study.js';
import { amountAxis, countAxis, plot } from '../drawing/axes.js';
import { lookOf, plotSize, withTip } from '../drawing/chart_style.js';
import { element, table } from '../drawing/dom.js';
import { methodHeading } from '../drawing/legend.js';
import { chartsOf, nodeName } from './showcase.js';

// From the bottom of a bar to its top.
const energyParts = [
  { key: 'transmit', label: 'Transmitting', colour: '#d55e00' },
  { key: 'listen', label: 'Listening', colour: '#56b4e9' },
  { key: 'sleep', label: 'Sleeping', colour: '#8a8f98' },
  { key: 'send', label: 'Bits sent', colour: '#e69f00' },
  { key: 'receive', label: 'Bits received', colour: '#0072b2' },
  { key: 'flop', label: 'Flops', colour: '#009e73' },
];

export const energyRuns = () => study.showcase?.runs.filter(({ energy }) => energy) ?? [];

const partsIn = (runs) => energyParts.filter(({ key }) => runs.some(({ energy }) => energy[key]));
const joules = (amount) => formatAmount(amount, 'J');
const nodeTotals = ({ energy, messages }) =>
  messages.map((_, node) => sum(Object.values(energy).map((spent) => spent[node])));

// With equal batteries, that of the node which spends most.
function firstToEnd(totals) {
  const [, most] = extent(totals);
  const tied = totals.filter((total) => total >= most * (1 - 1e-9)).length;
  const name = `node ${nodeName(totals.indexOf(most))}`;
  if (tied === totals.length) return 'all nodes at once';
  return tied > 1 ? `${name} and ${tied - 1} more` : name;
}

function energyTable(runs) {
  const parts = partsIn(runs);
  const rows = runs.map((run) => {
    const totals = nodeTotals(run);
    const [all, most] = [sum(totals), extent(totals)[1]];
    const shares = parts.map(({ key }) =>
      `${formatCount(100 * sum(run.energy[key] ?? []) / all)}%`);
    const cells = [joules(all), ...shares, firstToEnd(totals), joules(most),
      formatRatio(most * totals.length / all)];
    return [methodHeading(run.method), cells.map((text) => element('td', {}, text))];
  });
  return table(['Method', 'All nodes', ...parts.map(({ label }) => label),
    'First battery to end', 'It spent', 'Times the mean'], rows);
}

function energyChart(run) {
  const parts = partsIn([run]);
  const totals = nodeTotals(run);
  const half = plotSize.width / totals.length > 4 ? 0.4 : 0.5;
  const rows = totals.flatMap((total, node) => {
    const tip = { title: nodeName(node), 'In all': joules(total) };
    let top = 0;
    return parts.map(({ key, label }) => {
      const base = top;
      top += run.energy[key][node];
      tip[label] = joules(run.energy[key][node]);
      return { x: node - half, end: node + half, y: top, base, part: label, tip };
    });
  });
  const across = countAxis('x', 'Node number', totals.length - 1);
  const up = amountAxis('y', { name: 'Energy', unit: 'J' }, [0, extent(totals)[1]], false);
  const color = {
    field: 'part',
    type: 'nominal',
    scale: { domain: parts.map(({ label }) => label), range: parts.map(({ colour }) => colour) },
    legend: { title: null, orient: 'bottom', columns: plotSize.width > 300 ? 3 : 2 },
  };
  const spec = plot(across, up, (at) => [{
    data: { values: rows },
    mark: { type: 'rect', ...withTip },
    encoding: { ...at, x2: { field: 'end' }, y2: { field: 'base' }, color },
  }]);
  return { name: `energy-${run.method}`, title: lookOf(run.method).label, spec };
}

export function energyCharts() {
  const [text, charts] = chartsOf(energyRuns(), energyChart,
    'Each run is counted to its end, whether or not it reached the target. If all batteries are ' +
    'equal, that of the node which spends most ends first.');
  return [text, energyTable(energyRuns().filter(isShown)), charts];
}
