// Maps of the winner over two swept keys.
import { finalError, isRankedOnError, shownCosts } from '../data/costs.js';
import { formatRatio } from '../data/format.js';
import { state } from '../data/state.js';
import { pointsAt, settingsOf, study } from '../data/study.js';
import { marginOf, marginText, verdictOf } from '../data/verdict.js';
import { plot, slotAxis } from '../drawing/axes.js';
import { byMethod, ink, keyFor, lookOf, plotSize, withTip } from '../drawing/chart_style.js';
import { caption } from '../drawing/dom.js';
import { figures } from '../drawing/figure.js';
import { heldText } from './sweep.js';

const noWinner = { label: 'no winner', colour: '#e3e6ea', shape: lookOf(1).shape };

function tileRow(point, cost, across, down) {
  const verdict = verdictOf(point, cost);
  const method = verdict.winner?.method;
  const [x, y] = [point.values[across], point.values[down]];
  const margin = marginOf(verdict, cost);
  const doubtful = !['clear', 'single', 'alone'].includes(verdict.kind);
  const ratio = margin ? `${formatRatio(margin[0])}×${doubtful ? '?' : ''}` : '';
  return {
    method, x, y, left: x - 0.5, right: x + 0.5, bottom: y - 0.5, top: y + 0.5,
    strength: doubtful ? 0.15 : 0.45,
    note: verdict.kind === 'tie' ? 'tie' : ratio,
    tip: {
      title: study.methods[method] ?? 'No winner',
      At: settingsOf(point.values),
      ...(marginText(verdict, cost) && { Margin: marginText(verdict, cost) }),
      Trials: verdict.certainty,
    },
  };
}

function winnerMap(points, cost, across, down) {
  const rows = points.map((point) => tileRow(point, cost, across, down));
  const won = rows.filter(({ method }) => method !== undefined);
  const unwon = rows.filter(({ method }) => method === undefined);
  const [xKey, yKey] = [study.keys[across], study.keys[down]];
  const width = plotSize.width / xKey.values.length;
  const height = plotSize.height / yKey.values.length;
  const side = Math.min(width, height);
  const roomForNotes = width >= 42 && height >= 34;

  const axes = [['x', xKey], ['y', yKey]].map(([channel, { path, values }]) =>
    slotAxis(channel, path, values, { domain: false }));
  const spec = plot(...axes, (at) => {
    const tiles = (values, color, fillOpacity) => ({
      data: { values },
      mark: { type: 'rect', stroke: 'white', strokeWidth: side >= 10 ? 1.5 : 0, ...withTip },
      encoding: {
        x: { ...at.x, field: 'left' }, x2: { field: 'right' },
        y: { ...at.y, field: 'bottom' }, y2: { field: 'top' },
        color, fillOpacity,
      },
    });
    return [
      tiles(unwon, { value: noWinner.colour }, { value: 1 }),
      tiles(won, byMethod('colour'), { field: 'strength', type: 'quantitative', scale: null }),
      {
        data: { values: side >= 10 ? won : [] },
        mark: {
          type: 'point', filled: true, opacity: 1, ...withTip,
          size: Math.min(90, side ** 2 / 4), yOffset: roomForNotes ? -7 : 0,
        },
        encoding: { ...at, color: byMethod('colour'), shape: byMethod('shape') },
      },
      {
        data: { values: roomForNotes ? won : [] },
        mark: { type: 'text', dy: 9, fontSize: 11, color: ink, ...withTip },
        encoding: { ...at, text: { field: 'note' } },
      },
    ];
  });
  const key = keyFor(won, [], { dash: null });
  if (unwon.length > 0) key.push(noWinner);
  return { name: `winner-${cost.id}`, title: cost.best, spec, key };
}

export function winnerMaps() {
  const { across } = state;
  const down = state.down + (state.down >= across ? 1 : 0);
  const points = pointsAt(state.values, [across, down]);
  const measures = points.every(isRankedOnError) ? [finalError] : shownCosts(state);
  return [
    caption(heldText([across, down]),
      'Each tile shows the winner, and how many times as much the next best takes. A pale tile ' +
      'is a tie, too close to tell or not fairly tuned; on a grey one no method converged in ' +
      'every trial, too few do that kind of work, or only a mean of models met the target.'),
    figures(measures.map((cost) => winnerMap(points, cost, across, down))),
  ];
}
