// One trial, node by node: the graph with each node's load, and who sent when.
import { counted, formatCount } from '../data/format.js';
import { isShown, state } from '../data/state.js';
import { extent, settingsOf, study, sum } from '../data/study.js';
import { countAxis, plot } from '../drawing/axes.js';
import { grey, ink, lookOf, plotSize, withTip } from '../drawing/chart_style.js';
import { caption } from '../drawing/dom.js';
import { figures } from '../drawing/figure.js';
import { layOut, nameSize, placeNames } from '../drawing/layout.js';

const firstIterations = 200;
const mostCharts = 6;
const mostNamedNodes = 25;
const graphSize = { width: Math.min(330, plotSize.width + 50), height: 270 };

let nodePlaces; // laid out once

// Thousands of straight lines, given in pixels, as one SVG path.
const segmentLayer = (segments, stroke) => ({
  data: { values: [{ type: 'MultiLineString', coordinates: segments }] },
  projection: { type: 'identity', scale: 1, translate: [0, 0] },
  mark: { type: 'geoshape', filled: false, ...stroke },
});

// An edge's line and, if it goes one way, the two barbs of an arrow, clear of the node at its end.
function strokesOf([from, to], directed) {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (!directed || length === 0) return [[from, to]];
  const [dx, dy] = [0, 1].map((axis) => (to[axis] - from[axis]) / length);
  const size = Math.min(5, length / 4);
  const [x, y] = [from[0] + 0.7 * length * dx, from[1] + 0.7 * length * dy];
  const barb = (side) => [x - size * (dx + side * dy), y - size * (dy - side * dx)];
  return [[from, to], [barb(0.5), [x, y], barb(-0.5)]];
}

export const nodeName = (node) => study.showcase.graph?.names[node] ?? String(node);

// The first few of `runs` that are not hidden, as charts, under a caption.
export function chartsOf(runs, chart, text) {
  const shown = runs.filter(isShown);
  const settings = settingsOf(study.points[0].values);
  return [
    caption(`The first trial${settings && ` with ${settings}`}. `, text,
      shown.length > mostCharts &&
        ` ${mostCharts} methods are shown; hide some to see the others.`),
    figures(shown.slice(0, mostCharts).map(chart)),
  ];
}

function loadChart(run) {
  const { graph, nodes, edges } = study.showcase;
  const { label, colour } = lookOf(run.method);
  const loads = run[state.traffic];
  const rows = nodePlaces.map(([x, y], node) => ({
    x, y, load: loads[node],
    tip: {
      title: nodeName(node),
      Node: String(node),
      Messages: formatCount(run.messages[node]),
      Broadcasts: formatCount(run.broadcasts[node]),
    },
  }));
  const pixels = (field) => ({ field, type: 'quantitative', scale: null, axis: null });
  const at = { x: pixels('x'), y: pixels('y') };
  const [least, greatest] = extent(loads);
  const largest = Math.min(240, 12 + 8000 / nodes);
  const size = {
    field: 'load',
    type: 'quantitative',
    scale: { domain: [0, greatest || 1], range: [2, largest] },
    legend: {
      title: state.traffic === 'messages' ? 'Messages' : 'Broadcasts',
      orient: 'bottom',
      titleOrient: 'left',
      offset: 4,
      values: [...new Set([least, Math.round((least + greatest) / 2), greatest])],
      format: ',d',
    },
  };
  const named = nodes <= mostNamedNodes && graph.names.some((name, node) => name !== String(node));
  const outline = nodes <= 200 && { stroke: 'white', strokeWidth: 0.7 };
  const layer = [
    segmentLayer(
      graph.edges.flatMap((ends) =>
        strokesOf(ends.map((node) => nodePlaces[node]), graph.directed)),
      { stroke: grey, strokeWidth: Math.min(0.9, 12 / Math.sqrt(edges)), opacity: 0.7 }),
    {
      data: { values: rows },
      mark: { type: 'circle', color: colour, opacity: 1, ...outline, ...withTip },
      encoding: { ...at, size },
    },
    {
      data: { values: named ? placeNames(graph.names, nodePlaces) : [] },
      mark: { type: 'text', fontSize: nameSize, color: ink },
      encoding: { ...at, text: { field: 'name' } },
    },
  ];
  return { name: `load-${run.method}`, title: label, spec: { ...graphSize, layer } };
}

// A chart on which all nodes are equal would say nothing.
export const unevenRuns = (count) => (study.showcase?.graph ? study.showcase.runs : [])
  .filter((run) => new Set(run[count]).size > 1);

export function loadCharts() {
  const { graph, nodes, edges } = study.showcase;
  const runs = unevenRuns(state.traffic);
  if (runs.length === 0) return caption(`No node sent more ${state.traffic} than another.`);
  nodePlaces ??= layOut(graph, study.topology === 'file', graphSize);
  const unplaced = graph.positions.filter((position) => !position).length;
  return chartsOf(runs, loadChart, [
    `${counted(nodes, 'node')} and ${counted(edges, graph.directed ? 'one-way link' : 'edge')}`,
    graph.changes ? ', of which each iteration uses some. ' : '. ',
    `A node's area shows the ${state.traffic} that it sent, to a scale for each method.`,
    unplaced > 0 && unplaced < nodes &&
      ` Drawn beside their neighbours, for want of a position: ${counted(unplaced, 'node')}.`,
  ]);
}

// A long opening silence is left out, or the chart would be empty.
const startOf = ({ spans: [[, first]] }) => (first > firstIterations / 2 ? first - 1 : 0);
export const briefEnd = (run) => Math.min(run.through, startOf(run) + firstIterations);

function sendingChart(run) {
  const { nodes } = study.showcase;
  const { label, colour } = lookOf(run.method);
  const start = startOf(run);
  const last = state.allIterations ? run.through : briefEnd(run);
  const spans = run.spans
    .filter(([, from]) => from <= last)
    .map(([node, from, to]) => [node, from, Math.min(to, last)]);
  const sends = new Array(nodes).fill(0);
  for (const [node, from, to] of spans) sends[node] += to - from + 1;

  const columnWidth = plotSize.width / (last - start + 1);
  const rowHeight = plotSize.height / nodes;
  const segments = spans.map(([node, from, to]) => [from, to + 1]
    .map((iteration) => [(iteration - start) * columnWidth, (nodes - node - 0.5) * rowHeight]));
  const rows = sends.map((count, node) => ({
    x: start - 0.5, end: last + 0.5, y: node,
    tip: { title: nodeName(node), Sent: `${counted(count, 'time')} by iteration ${last}` },
  }));
  const across = countAxis('x', 'Iteration', last, start);
  const spec = plot(across, countAxis('y', 'Node', nodes - 1), (at) => [
    segmentLayer(segments, { stroke: colour, strokeWidth: rowHeight * (rowHeight > 3 ? 0.8 : 1) }),
    {
      data: { values: rows },
      mark: { type: 'rule', strokeWidth: rowHeight, opacity: 0, ...withTip },
      encoding: { ...at, x2: { field: 'end' } },
    },
  ]);
  const share = Math.round((100 * sum(sends)) / (nodes * (last - start)));
  const since = start > 0 ? `silent to iteration ${formatCount(start)}, then ` : '';
  const title = `${label}: ${since}sent ${share}% of the time up to iteration ${formatCount(last)}`;
  return { name: `sent-${run.method}`, title, spec };
}

export const censoredRuns = () => study.showcase?.runs.filter(({ spans }) => spans?.length) ?? [];

export const sendingCharts = () =>
  chartsOf(censoredRuns(), sendingChart,
    'A mark is a node that sent in that iteration. Of a long run, only the start is recorded.');
