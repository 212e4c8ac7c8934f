// A chart on the page, with the buttons that save it.
import { chartConfig, leadWidth, plotSize } from './chart_style.js';
import { button, download, element } from './dom.js';
import { legendChart } from './legend.js';

// 300 dots an inch across the full width of a page.
const pngScale = 4;

const views = new Map(); // by the element that holds each
let pending = 0;

// Vega marks the rows that it is given, so each view gets its own copy.
const embed = (box, spec) =>
  vegaEmbed(box, structuredClone(spec), { config: chartConfig, renderer: 'svg', actions: false });

// The page is busy while any chart is still to be drawn.
export async function whileBusy(work) {
  const main = document.querySelector('main');
  main.ariaBusy = String(++pending > 0);
  try {
    await work();
  } finally {
    main.ariaBusy = String(--pending > 0);
  }
}

async function draw(box, spec) {
  // One task a chart: the answer is on screen before the first is drawn.
  await new Promise((resolve) => { setTimeout(resolve); });
  for (const [holder, view] of views) {
    if (holder.isConnected) continue;
    view.finalize();
    views.delete(holder);
  }
  if (box.isConnected) views.set(box, await embed(box, spec));
}

// A saved chart stands alone, so it takes its legend along.
async function save(name, format, spec, key) {
  const { params, ...chart } = spec;
  const whole = key.length === 0 ? spec : {
    params,
    vconcat: [chart, legendChart(key, spec.width)],
    spacing: 12,
    resolve: { scale: { color: 'independent', shape: 'independent', strokeDash: 'independent' } },
  };
  const { view, finalize } = await embed(element('div'), whole);
  if (format === 'svg') {
    download(`${name}.svg`, new Blob([await view.toSVG()], { type: 'image/svg+xml' }));
  } else {
    (await view.toCanvas(pngScale)).toBlob((blob) => download(`${name}.png`, blob));
  }
  finalize();
}

// `name` is the element's id and the stem of saved files. `key` lists the looks in its legend.
export function figure({ name, title, spec, key = [] }) {
  const sized = { ...plotSize, ...spec };
  const box = element('div', { class: 'chart', role: 'img', 'aria-label': title });
  // Holding the room keeps the page from jumping while a chart is redrawn.
  box.style.minHeight = `${sized.height + 55}px`;
  whileBusy(() => draw(box, sized));
  const savers = ['svg', 'png'].map((format) =>
    button(format.toUpperCase(), () => save(name, format, sized, key)));
  return element('figure', { id: name },
    element('figcaption', {}, element('b', {}, title), savers), box);
}

export const leadFigure = (chart) =>
  figure({ ...chart, spec: { ...chart.spec, width: leadWidth } });

export const figures = (charts) => element('div', { class: 'figures' }, charts.map(figure));
