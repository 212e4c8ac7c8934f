// How methods and charts look.
import { study } from '../data/study.js';

// First Okabe and Ito's palette for colour-blind readers, without the yellow that fades on white.
// Later methods are told apart by their dashes and symbols too.
const colours = [
  '#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#333333',
  '#7b3fbf', '#8c510a', '#7a9a01', '#d7191c', '#1b2a8f', '#00b8a9', '#e7298a',
  '#8a8f98', '#145a32', '#b8a000', '#7d1440', '#a78bfa', '#f4845f',
];
const colourOf = (method) =>
  colours[method] ?? `hsl(${Math.round(method * 137.5) % 360}, 65%, ${30 + 8 * (method % 3)}%)`;
const dashes = [[1, 0], [8, 3], [7, 2, 2, 2], [2, 2], [4, 4]];
const shapes = [
  'M-1,0A1,1 0 1 0 1,0A1,1 0 1 0 -1,0Z',
  'M-.9,-.9H.9V.9H-.9Z',
  'M0,-1.2L1.15,.85H-1.15Z',
  'M0,-1.25L1.1,0L0,1.25L-1.1,0Z',
  'M0,1.2L1.15,-.85H-1.15Z',
  'M0,-1.35L.38,-.45L1.3,-.4L.58,.22L.8,1.15L0,.62L-.8,1.15L-.58,.22L-1.3,-.4L-.38,-.45Z',
];

export const ink = '#1c2128';
export const grey = '#8c949e';
export const fontFamily = 'Helvetica, Arial, sans-serif';
// On a phone a chart is drawn narrower, since scaling it down would shrink its text too.
export const plotSize = {
  width: Math.min(Math.max(document.documentElement.clientWidth - 115, 180), 440),
  height: 260,
};

// The chart that the page opens with has a row to itself.
export const leadWidth =
  Math.min(Math.max(document.documentElement.clientWidth - 130, plotSize.width), 760);

export const lookOf = (method) => ({
  label: study.methods[method],
  colour: colourOf(method),
  dash: dashes[method % dashes.length],
  shape: shapes[method % shapes.length],
});

// The marks for runs that did not converge: open, where a method's own symbol is filled.
export const endingLooks = [
  { label: 'diverged', colour: ink, open: true, shape: 'M-1,-1L1,1M-1,1L1,-1' },
  { label: 'unfinished', colour: ink, open: true, shape: shapes[0] },
  { label: 'at the budget', colour: ink, open: true, shape: shapes[1] },
];
export const endingOf = (diverged, atBudget) => (diverged ? 0 : 1 + Number(atBudget));

// Charts know a method by its index, so its label never reaches a field name or an expression.
export function byMethod(aspect) {
  const domain = study.methods.map((_, method) => method);
  const range = domain.map((method) => lookOf(method)[aspect]);
  return { field: 'method', type: 'nominal', scale: { domain, range }, legend: null };
}

// Each datum carries its tooltip in `tip`: an object whose keys are ours and whose values are text.
export const withTip = { tooltip: { expr: 'datum.tip' } };

const gapped = { clip: true, invalid: 'break-paths-show-domains' };

const methodsIn = (rows) => [...new Set(rows.map(({ method }) => method))].sort((a, b) => a - b);

export const lineLayer = (rows, encoding) => ({
  data: { values: rows },
  mark: { type: 'line', strokeWidth: 1.8, strokeJoin: 'round', ...gapped },
  encoding: { ...encoding, color: byMethod('colour'), strokeDash: byMethod('dash') },
});

// Rows have `low` and `high`. Many bands get paler, or together they would hide the lines.
export const bandLayer = (rows, { x, y }) => ({
  data: { values: rows },
  mark: { type: 'area', opacity: Math.min(0.16, 0.8 / methodsIn(rows).length), ...gapped },
  encoding: { x, y: { ...y, field: 'low' }, y2: { field: 'high' }, color: byMethod('colour') },
});

export const symbolLayer = (rows, encoding, mark) => ({
  data: { values: rows },
  mark: { type: 'point', filled: true, opacity: 1, ...mark },
  encoding: { ...encoding, color: byMethod('colour'), shape: byMethod('shape') },
});

// Rows have `ending`.
export const endingLayer = (rows, encoding) => ({
  data: { values: rows },
  mark: { type: 'point', size: 70, strokeWidth: 1.7, opacity: 1, fill: 'white', ...withTip },
  encoding: {
    ...encoding,
    color: byMethod('colour'),
    shape: {
      field: 'ending',
      type: 'nominal',
      scale: { domain: [...endingLooks.keys()], range: endingLooks.map(({ shape }) => shape) },
      legend: null,
    },
  },
});

// The legend of a chart with these rows. `unused` blanks the aspects that it does not draw.
export const keyFor = (rows, endings, unused) => [
  ...methodsIn(rows).map((method) => ({ ...lookOf(method), ...unused })),
  ...endingLooks.filter((_, index) => endings.some(({ ending }) => ending === index)),
];

const guideText = {
  labelFontSize: 12,
  labelColor: ink,
  titleFontSize: 13,
  titleFontWeight: 'normal',
  titleColor: ink,
};

export const chartConfig = {
  font: fontFamily,
  background: 'white',
  padding: 6,
  aria: false,
  view: { stroke: null },
  axis: {
    ...guideText,
    domainColor: grey,
    gridColor: '#eceef1',
    tickColor: grey,
    tickSize: 4,
    labelPadding: 4,
    labelLimit: 130,
    labelFlush: false,
    labelSeparation: 6,
    titlePadding: 8,
    titleLimit: Math.max(plotSize.width - 20, plotSize.height),
  },
  axisY: { minExtent: 42 },
  legend: guideText,
};
