// The legend: buttons on the page, and marks under a chart that is saved.
import { isShown, state, update, watch } from '../data/state.js';
import { study } from '../data/study.js';
import { endingLooks, ink, lookOf } from './chart_style.js';
import { element, svgElement, textWidth } from './dom.js';

const swatchWidth = 30;

export function swatch({ colour, dash, shape, open }) {
  const width = dash ? swatchWidth : 12;
  return svgElement('svg',
    { class: 'swatch', width, height: 12, viewBox: `0 0 ${width} 12`, 'aria-hidden': true },
    dash && svgElement('path', {
      d: `M0,6H${width}`, stroke: colour, 'stroke-width': 1.8, 'stroke-dasharray': dash.join(' '),
    }),
    svgElement('path', {
      d: shape,
      transform: `translate(${width / 2} 6) scale(4)`,
      fill: open ? 'none' : colour,
      stroke: open ? colour : 'none',
      'stroke-width': 0.4,
    }));
}

export const methodName = (method) => [swatch(lookOf(method)), study.methods[method]];

export const methodHeading = (method) => element('th', { scope: 'row' }, methodName(method));

function methodToggle(method) {
  const click = () => update('hidden', isShown({ method })
    ? [...state.hidden, method]
    : state.hidden.filter((other) => other !== method));
  const toggle = element('button', { type: 'button', title: 'Show or hide in the charts', click },
    methodName(method));
  watch(['hidden'], () => toggle.setAttribute('aria-pressed', isShown({ method })));
  return toggle;
}

export const pageLegend = () =>
  element('div', { class: 'legend' }, study.methods.map((_, method) => methodToggle(method)));

// Sets the entries out in rows no wider than `width`.
function flow(looks, width) {
  let [x, y] = [0, 6];
  return looks.map((look) => {
    const reach = look.dash ? swatchWidth : 12;
    const needed = reach + 6 + textWidth(look.label, 12);
    if (x > 0 && x + needed > width) [x, y] = [0, y + 18];
    const entry = { ...look, y, start: x, middle: x + reach / 2, end: x + reach };
    x += needed + 16;
    return entry;
  });
}

// A chart that is nothing but a legend. Vega-Lite's own would list indexes, not labels, and could
// not join the methods with the marks for runs that did not converge.
export function legendChart(looks, width) {
  const entries = flow(looks, width);
  const raw = (field, type = 'nominal') => ({ field, type, scale: null, axis: null });
  const at = (field) => ({ x: raw(field, 'quantitative'), y: raw('y', 'quantitative') });
  const symbols = (open) => ({
    data: { values: entries.filter((entry) => entry.shape && Boolean(entry.open) === open) },
    mark: { type: 'point', filled: !open, size: 55, opacity: 1, strokeWidth: 1.6 },
    encoding: { ...at('middle'), color: raw('colour'), shape: raw('shape') },
  });
  const lines = {
    data: { values: entries.filter(({ dash }) => dash) },
    mark: { type: 'rule', strokeWidth: 1.8 },
    encoding: {
      ...at('start'), x2: { field: 'end' }, color: raw('colour'), strokeDash: raw('dash'),
    },
  };
  const labels = {
    data: { values: entries },
    mark: { type: 'text', align: 'left', dx: 6, fontSize: 12, color: ink, limit: width - 40 },
    encoding: { ...at('end'), text: { field: 'label' } },
  };
  const layer = [lines, symbols(false), symbols(true), labels];
  return { width, height: entries.at(-1).y + 6, layer };
}

// Explains the marks for runs that did not converge, if `charts` have any.
export function endingCaption(charts, lead) {
  const used = endingLooks.filter((look) => charts.some(({ key }) => key.includes(look)));
  const marks = used.map((look, index) =>
    [index > 0 && ', ', element('span', { class: 'mark' }, swatch(look), look.label)]);
  return used.length > 0 && [`${lead}: `, marks, '.'];
}
