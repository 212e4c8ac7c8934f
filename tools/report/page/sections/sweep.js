// Each cost against one swept key.
import { finalError, leadMeasure, shownCosts } from '../data/costs.js';
import { formatAmount, spreadTip } from '../data/format.js';
import { isShown, state } from '../data/state.js';
import {
  convergedOf, endedAsAsked, errorOf, extent, formatShown, isRanked, isRankedOn, metricName,
  pointsAt, settingsOf, shortfallOf, shownError, stopAt, study, trialsOf,
} from '../data/study.js';
import { amountAxis, axisWith, plot, slotAxis } from '../drawing/axes.js';
import {
  bandLayer, endingLayer, endingOf, keyFor, lineLayer, symbolLayer, withTip,
} from '../drawing/chart_style.js';
import { caption } from '../drawing/dom.js';
import { figures, leadFigure } from '../drawing/figure.js';
import { endingCaption } from '../drawing/legend.js';
import { shortfallTable } from './unconverged.js';

const mostSymbols = 40; // along one line
const mostWrittenTicks = 8;
const whisker = { type: 'rule', strokeWidth: 1.8 };

// Logarithmic if the values are spaced more evenly so.
function suitsLog(sorted) {
  if (sorted[0] <= 0 || sorted.length < 3) return false;
  const widestGap = (list) =>
    extent(list.slice(1).map((x, i) => x - list[i]))[1] / (list.at(-1) - list[0]);
  return widestGap(sorted.map(Math.log)) < widestGap(sorted);
}

// Gives the axis, and the place on it of each value. A range of powers that also holds 0 fits
// neither scale, so it gets slots.
function sweptAxis({ path, values, numbers, unit }) {
  const [low, high] = extent(numbers ?? []);
  const powersFromZero = low === 0 && suitsLog(numbers.filter((number) => number > 0));
  if (!(low < high) || powersFromZero) {
    const places = [...values.keys()];
    return { axis: slotAxis('x', path, values), places, ordered: Boolean(numbers) };
  }
  let axis = amountAxis('x', { name: path, unit }, [low, high], suitsLog(numbers));
  if (values.length <= mostWrittenTicks && values.every(({ length }) => length < 9)) {
    const ticks = numbers.map((number, index) => [number, values[index]]);
    axis = axisWith('x', path, axis.encoding.scale, ticks);
  }
  return { axis, places: numbers, ordered: true };
}

// A measure gives a cell's {y, low, high}, and `stopped` if it is to be marked as an ending.
// What runs spent without converging is no cost, and is not drawn.
const costMeasure = (cost) => ({
  ...cost,
  format: (amount) => formatAmount(amount, cost.unit),
  of(cell) {
    const { median, quartiles = [] } = cell[cost.id];
    return isRankedOn(cell, cost) ? { y: median, low: quartiles[0], high: quartiles[1] } : {};
  },
});

const errorMeasure = {
  id: 'error',
  name: `Final ${metricName.toLowerCase()}`,
  format: formatShown,
  of: (cell, point) => ({
    y: shownError(errorOf(cell)),
    stopped: 2 * cell.statuses.diverged >= trialsOf(cell),
    short: !endedAsAsked(cell, point) && stopAt(point.values).target > 0,
  }),
};

function sweepRows(points, measure, places) {
  const stride = Math.ceil(points.length / mostSymbols);
  const wasStopped = []; // by method, at the point before
  return points.flatMap((point, index) => point.cells.filter(isShown).map((cell) => {
    const x = places[point.values[state.across]];
    const row = { method: cell.method, x, ...measure.of(cell, point) };
    const stopsHere = row.stopped && !wasStopped[cell.method];
    wasStopped[cell.method] = row.stopped;
    if (row.y === undefined || (index % stride !== 0 && !stopsHere)) return row;
    const tip = {
      title: study.methods[cell.method],
      At: settingsOf(point.values),
      [measure.name]: measure.format(row.y),
      ...spreadTip(row, measure.format),
      ...(!endedAsAsked(cell, point) &&
        { Converged: `${convergedOf(cell)} of ${trialsOf(cell)}`, Others: shortfallOf(cell) }),
    };
    return { ...row, tip, ending: endingOf(cell.statuses.diverged, false) };
  }));
}

// Errors span more than a chart can show, from 0 to overflow; those outside go to its edge.
function heightOf(rows, measure) {
  const amounts = rows.flatMap(({ y, low, high }) => [y, low, high]).filter(Number.isFinite);
  if (measure !== errorMeasure) {
    const [low, high] = amounts.length > 0 ? extent(amounts) : [0, 1];
    const log = low > 0 && high > 8 * low;
    return { range: [log ? low : 0, high], log };
  }
  if (study.accuracy) return { range: amounts.length > 0 ? extent(amounts) : [0, 100], log: false };
  const plain = rows.filter(({ y, stopped }) => y > 1e-290 && y < 1e290 && !stopped);
  const [low, high] = plain.length > 0 ? extent(plain.map(({ y }) => y)) : [1, 1];
  return { range: [low, rows.some(({ stopped }) => stopped) ? high * 100 : high], log: true };
}

function sweepChart(points, measure, { axis, places, ordered }) {
  const measured = sweepRows(points, measure, places);
  const { range, log } = heightOf(measured, measure);
  // Methods share a slot, so each is moved a little aside.
  const aside = (method) => (ordered ? 0 : 0.5 * ((method + 0.5) / study.methods.length - 0.5));
  const rows = measured.map((row) => ({
    ...row,
    x: row.x + aside(row.method),
    y: row.y === undefined ? null : Math.min(Math.max(row.y, range[0]), range[1]),
  }));
  const endings = rows.filter(({ stopped, short, tip }) => (stopped || short) && tip);
  const spreads = rows.some(({ low }) => low !== undefined)
    ? rows.map(({ method, x, low = null, high = null }) => ({ method, x, low, high }))
    : [];
  const line = rows.map(({ method, x, y, stopped }) => ({ method, x, y: stopped ? null : y }));

  const spec = plot(axis, amountAxis('y', measure, range, log), (at) => [
    ordered ? bandLayer(spreads, at) : { ...bandLayer(spreads, at), mark: whisker },
    lineLayer(ordered ? line : [], at),
    symbolLayer(rows.filter(({ stopped, short, tip }) => !stopped && !short && tip), at,
      { size: ordered ? 55 : 90, ...withTip }),
    endingLayer(endings, at),
  ]);
  spec.resolve = { scale: { shape: 'independent' } };
  const key = keyFor(rows, endings, ordered ? {} : { dash: null });
  return { name: `sweep-${measure.id}`, title: measure.name, spec, key };
}

// "With network.sync = local. ", for the keys that a chart holds still.
export function heldText(free) {
  const held = settingsOf(state.values, (key) => !free.includes(key));
  return held && `With ${held}. `;
}

// `draw` is given the points along the chosen key, their cells, and a maker of charts.
function alongKey(draw) {
  const points = pointsAt(state.values, [state.across])
    .sort((a, b) => a.values[state.across] - b.values[state.across]);
  const cells = points.flatMap((point) => point.cells).filter(isShown);
  if (cells.length === 0) return caption('There is nothing to show for these choices.');
  const swept = sweptAxis(study.keys[state.across]);
  return draw(points, cells, (measure) => sweepChart(points, measure, swept));
}

const errorMarks = (charts) => endingCaption(charts, 'Marks show runs that fell short');

export const leadSweepChart = () => alongKey((points, cells, chartOf) => {
  const onError = leadMeasure === finalError;
  const chart = chartOf(onError ? errorMeasure : costMeasure(leadMeasure));
  return [
    leadFigure({ ...chart, title: `${chart.title} against ${study.keys[state.across].path}` }),
    caption(heldText([state.across]),
      cells.some((cell) => trialsOf(cell) > 1) &&
        (onError ? 'Medians of the trials. ' : 'Medians, with the middle half of the trials. '),
      !onError && !cells.every(isRanked) &&
        'A method has no cost where some trial did not converge. ',
      errorMarks([chart])),
  ];
});

// Those that the page has not opened with.
export const sweepCharts = () => alongKey((points, cells, chartOf) => {
  const measures = shownCosts(state)
    .filter((cost) => cost !== leadMeasure && cells.some((cell) => isRankedOn(cell, cost)))
    .map(costMeasure);
  if (leadMeasure !== finalError && !cells.every(isRanked)) measures.push(errorMeasure);
  const charts = measures.map(chartOf);
  return [caption(errorMarks(charts)), figures(charts), shortfallTable(points)];
});
