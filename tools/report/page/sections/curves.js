// Error against each cost, at one sweep point.
import { costWith, shownCosts } from '../data/costs.js';
import { formatAmount, spreadTip } from '../data/format.js';
import { isShown, state, update } from '../data/state.js';
import {
  errorNoun, errorOf, extent, formatError, formatShown, isSweep, settingsOf, shownError,
  spentBudget, statusName, stopAt, study,
} from '../data/study.js';
import { amountAxis, plot } from '../drawing/axes.js';
import {
  bandLayer, endingLayer, endingOf, grey, keyFor, lineLayer, symbolLayer, withTip,
} from '../drawing/chart_style.js';
import { button, caption } from '../drawing/dom.js';
import { figures, leadFigure } from '../drawing/figure.js';
import { endingCaption } from '../drawing/legend.js';

// In powers of ten: how far a diverging run is followed above the first error, and how far a run
// without a target is followed below it.
const headroom = 3;
const depth = 34;
const tipStride = 2;
const symbolsOnACurve = 3;
// On a linear axis, a method that goes on this many times as long presses the winner to the edge.
const squeeze = 5;
export const xAxes = ['automatic', 'linear', 'logarithmic'];

// At a budget the target is out of reach, and would only stretch the axis. 0 stands for none.
const shownTarget = (point) => (study.answer.atBudget ? 0 : stopAt(point.values).target);

// One range for all the charts, so that they can be read side by side.
function errorRange(curves, target) {
  const powers = curves.flatMap(({ iterations }) => [
    ...iterations.median, ...iterations.low, ...iterations.high,
    ...iterations.endings.map((ending) => Math.log10(errorOf(ending))),
  ]);
  const [least, greatest] = extent(powers);
  if (study.accuracy) {
    const best = Math.min(10 ** least, target > 0 ? target : 1);
    return [shownError(Math.min(10 ** greatest, 1)), shownError(best)];
  }
  const start = Math.min(extent(curves.map(({ iterations }) => iterations.median[0]))[1], 290);
  const top = Math.max(Math.min(greatest, start + headroom), -290);
  const floor = target > 0 ? Math.log10(target) : Math.max(least, top - depth);
  return [10 ** Math.max(Math.min(floor, top - 1), -300), 10 ** top];
}

function curveRows(curve, cost, metric) {
  const { x, median, low, high } = curve[cost.id];
  const errorAt = (powers, index) =>
    (index < powers.length ? shownError(10 ** powers[index]) : undefined);
  return x.map((amount, index) => {
    const row = {
      method: curve.method,
      x: amount,
      y: errorAt(median, index),
      low: errorAt(study.accuracy ? high : low, index),
      high: errorAt(study.accuracy ? low : high, index),
    };
    if (row.y !== undefined && (index % tipStride === 0 || index === median.length - 1)) {
      row.tip = {
        title: study.methods[curve.method],
        [cost.name]: formatAmount(amount, cost.unit),
        [metric]: formatShown(row.y),
        ...spreadTip(row, formatShown),
      };
    }
    return row;
  });
}

// A run that left the chart is marked at its edge.
const endingRows = ({ method, ...curve }, cost, [bottom, top], point) =>
  curve[cost.id].endings.map((ending) => ({
    method,
    x: ending.x,
    y: Math.min(Math.max(shownError(errorOf(ending)), bottom), top),
    ending: endingOf(ending.status === 'diverged', spentBudget(ending.status, point)),
    tip: {
      title: study.methods[method],
      Trial: String(ending.trial),
      Ended: statusName(ending.status),
      [cost.name]: formatAmount(ending.x, cost.unit),
      [`Final ${errorNoun}`]: formatError(errorOf(ending)),
    },
  }));

// A few rows of a curve, spread along the axis, and staggered so that methods' symbols lie apart.
function symbolRows(rows, method, log) {
  const drawn = rows.filter((row) => row.method === method && row.y !== undefined);
  if (drawn.length === 0) return [];
  const place = ({ x }) => (log ? Math.log(x) : x);
  const [from, to] = [place(drawn[0]), place(drawn.at(-1))];
  return Array.from({ length: symbolsOnACurve }, (_, index) => {
    const share = (index + 0.3 + 0.65 * ((method * 0.618) % 1)) / symbolsOnACurve;
    const { x, y } = drawn.find((row) => place(row) >= from + share * (to - from)) ?? drawn.at(-1);
    return { method, x, y };
  });
}

// A method has no curve against a kind of work that it does not do.
function errorChart(all, cost, point) {
  const { metric } = stopAt(point.values);
  const target = shownTarget(point);
  const range = errorRange(all, target);
  const curves = all.filter((curve) => cost.id in curve);
  const allRows = curves.flatMap((curve) => curveRows(curve, cost, metric));
  const allEndings = curves.flatMap((curve) => endingRows(curve, cost, range, point));
  const positive = [...allRows, ...allEndings].map(({ x }) => x).filter((x) => x > 0);
  const [least, last] = extent(positive);
  const [soonest] = extent(curves.map((curve) => curve[cost.id].x.at(-1)).filter((x) => x > 0));
  const choice = xAxes[state.xAxis];
  const log = positive.length > 0 &&
    (choice === 'automatic' ? last > squeeze * soonest : choice === 'logarithmic');
  // Little happens in the first thirtieth of the shortest curve, which could fill half the axis.
  const [first] = extent([Math.max(least, Math.min(soonest, last) / 30),
    ...allEndings.map(({ x }) => x).filter((x) => x > 0)]);
  const rows = allRows.filter(({ x }) => x > 0 || !log);
  const endings = allEndings.map((row) => (log && row.x === 0 ? { ...row, x: first } : row));

  const inView = rows.filter(({ x }) => x >= first || !log);
  const xAxis = amountAxis('x', cost, [log ? first : 0, Math.max(last, 0)], log);
  const name = study.accuracy ? `${metric} (%)` : metric;
  const spec = plot(xAxis, amountAxis('y', { name }, range, !study.accuracy), (at) => [
    bandLayer(rows.filter(({ low }) => low !== undefined), at),
    {
      data: { values: target > 0 ? [{ y: shownError(target) }] : [] },
      mark: { type: 'rule', color: grey, strokeDash: [3, 3], clip: true },
      encoding: { y: at.y },
    },
    lineLayer(rows.filter(({ y }) => y !== undefined), at),
    symbolLayer(curves.flatMap(({ method }) => symbolRows(inView, method, log)), at,
      { size: 45, clip: true }),
    {
      data: { values: rows.filter(({ tip }) => tip) },
      mark: { type: 'circle', size: 160, opacity: 0, clip: true, ...withTip },
      encoding: at,
    },
    endingLayer(endings, at),
  ]);
  spec.resolve = { scale: { shape: 'independent' } };
  const key = keyFor(curves, endings, {});
  const title = `${study.accuracy ? 'Accuracy' : 'Error'} against ${cost.noun}`;
  return { name: `error-${cost.id}`, title, spec, key };
}

function nearestCurves(index) {
  const distance = ({ point }) => Math.abs(point - index);
  const nearest = study.curves.reduce((a, b) => (distance(b) < distance(a) ? b : a));
  const { values } = study.points[nearest.point];
  return caption(`There are no curves for this point. The nearest are for ${settingsOf(values)}. `,
    button('Go there', () => update('values', values)));
}

// `draw` is given the curves of the methods that are shown, if there are any.
function withCurves(point, draw) {
  if (study.curves.length === 0) return caption('No run left a trace.');
  const index = study.points.indexOf(point);
  const here = study.curves.filter((curve) => curve.point === index);
  if (here.length === 0) return nearestCurves(index);
  const curves = here.filter(isShown);
  return curves.length > 0 ? draw(curves) : caption('Every method is hidden.');
}

const curveCaption = (point, curves, charts) => caption(
  curves.some(({ iterations }) => iterations.low.length > 0) &&
    'Lines are medians, and bands hold the middle half of the trials. ',
  shownTarget(point) > 0 && `The dotted level is the target, ${formatError(shownTarget(point))}. `,
  endingCaption(charts, 'Marks show where runs ended'));

export const leadCurve = (point) => withCurves(point, (curves) => {
  const chart = errorChart(curves, costWith(study.answer.axis), point);
  return [leadFigure(chart), curveCaption(point, curves, [chart])];
});

// A page of one point has opened with one of them, and with the caption.
export const errorCurves = (point) => withCurves(point, (curves) => {
  const charts = shownCosts(state)
    .filter(({ id }) => (isSweep || id !== study.answer.axis) && curves.some((own) => id in own))
    .map((cost) => errorChart(curves, cost, point));
  return [isSweep && curveCaption(point, curves, charts), figures(charts)];
});
