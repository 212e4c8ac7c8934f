// Where to draw each node of a graph, and its name.
import { extent, sum } from '../data/study.js';
import { textWidth } from './dom.js';

const stressRounds = 60;
const margin = 16; // pixels

function neighboursOf({ names, edges }) {
  const neighbours = names.map(() => []);
  for (const [a, b] of edges) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  return neighbours;
}

function hopsFrom(start, neighbours) {
  const hops = new Int16Array(neighbours.length).fill(-1);
  hops[start] = 0;
  const queue = [start];
  for (const node of queue) {
    for (const next of neighbours[node]) {
      if (hops[next] >= 0) continue;
      hops[next] = hops[node] + 1;
      queue.push(next);
    }
  }
  return hops;
}

// Distances to two pairs of far-apart nodes unfold the graph; a circle parts nodes that coincide.
function firstGuess(hops) {
  const farthest = (distances) => hops[distances.indexOf(Math.max(...distances))];
  const west = farthest(hops[0]);
  const east = farthest(west);
  const south = farthest(west.map((distance, node) => Math.min(distance, east[node])));
  const north = farthest(south);
  return hops.map((_, node) => {
    const angle = (2 * Math.PI * node) / hops.length;
    return [
      (west[node] - east[node]) / 2 + Math.cos(angle),
      (south[node] - north[node]) / 2 + Math.sin(angle),
    ];
  });
}

// Stress majorisation: distances on the page approach distances in hops. Unlike a force layout it
// leaves rings round and grids flat.
function byStress(neighbours) {
  const hops = neighbours.map((_, node) => hopsFrom(node, neighbours));
  const places = firstGuess(hops);
  for (let round = 0; round < stressRounds && places.length > 1; ++round) {
    places.forEach((place, node) => {
      let [x, y, total] = [0, 0, 0];
      for (let other = 0; other < places.length; ++other) {
        const wanted = hops[node][other];
        if (wanted <= 0) continue;
        const dx = place[0] - places[other][0];
        const dy = place[1] - places[other][1];
        const stretch = wanted / (Math.sqrt(dx * dx + dy * dy) || 1);
        const weight = 1 / (wanted * wanted);
        x += weight * (places[other][0] + stretch * dx);
        y += weight * (places[other][1] + stretch * dy);
        total += weight;
      }
      [place[0], place[1]] = [x / total, y / total];
    });
  }
  return places;
}

// A node that its file gave no position goes beside its neighbours, outwards from the placed ones.
function withGapsFilled(positions, neighbours) {
  const places = [...positions];
  const queue = places.flatMap((place, node) => (place ? [node] : []));
  const [west, east] = extent(queue.map((node) => places[node][0]));
  const step = (east - west || 1) / 25;
  for (const node of queue) {
    for (const next of neighbours[node].filter((other) => !places[other])) {
      const known = neighbours[next].map((other) => places[other]).filter(Boolean);
      const middle = (axis) => sum(known.map((place) => place[axis])) / known.length;
      places[next] = [middle(0) + step * Math.cos(next), middle(1) + step * Math.sin(next)];
      queue.push(next);
    }
  }
  return places;
}

// A degree of longitude is shorter than one of latitude by the cosine of the latitude.
function asMap(places) {
  if (places.some(([x, y]) => Math.abs(x) > 190 || Math.abs(y) > 90)) return places;
  const [south, north] = extent(places.map(([, y]) => y));
  const squeeze = Math.cos(((south + north) / 2) * (Math.PI / 180));
  return places.map(([x, y]) => [x * squeeze, y]);
}

// Gives pixels within `width` and `height`, to one scale on both axes, with y upwards.
export function layOut(graph, mayBeMap, { width, height }) {
  const neighbours = neighboursOf(graph);
  let places;
  if (graph.positions.some(Boolean)) {
    places = withGapsFilled(graph.positions, neighbours);
    if (mayBeMap) places = asMap(places);
  } else {
    places = byStress(neighbours);
  }
  const [west, east] = extent(places.map(([x]) => x));
  const [south, north] = extent(places.map(([, y]) => y));
  const fit = (pixels, length) => (pixels - 2 * margin) / (length || 1e-9);
  const scale = Math.min(fit(width, east - west), fit(height, north - south));
  return places.map(([x, y]) => [
    width / 2 + (x - (west + east) / 2) * scale,
    height / 2 - (y - (south + north) / 2) * scale,
  ]);
}

export const nameSize = 10;

// Gives {name, x, y} for the middle of each name: on the side of its node where it covers least.
export function placeNames(names, places) {
  const [nodeReach, height] = [8, nameSize];
  const taken = places.map(([x, y]) => ({ x, y, width: 2 * nodeReach, height: 2 * nodeReach }));
  const shared = (gap, a, b) => Math.max(0, (a + b) / 2 - Math.abs(gap));
  const covered = (box) => sum(taken.map((other) =>
    shared(box.x - other.x, box.width, other.width) *
    shared(box.y - other.y, box.height, other.height)));
  return places.map(([x, y], node) => {
    const width = textWidth(names[node], nameSize);
    const [across, up] = [nodeReach + 1 + width / 2, nodeReach + height / 2];
    const best = [[0, -up], [0, up], [across, 0], [-across, 0], [width / 2, up], [-width / 2, -up]]
      .map(([dx, dy]) => ({ name: names[node], x: x + dx, y: y + dy, width, height }))
      .reduce((a, b) => (covered(b) < covered(a) ? b : a));
    taken.push(best);
    return best;
  });
}
