// What the reader has chosen, and who redraws when it changes.
import { costsIn } from './costs.js';
import { extent, study } from './study.js';

// On a linear axis, a method that goes on 20 times as long would press the others to the edge.
function endsDifferWidely() {
  const curves = study.curves.filter(({ point }) => point === 0);
  const [soonest, latest] = extent(curves.map(({ iterations }) => iterations.x.at(-1)));
  return curves.length > 1 && latest > 20 * soonest;
}

export const state = {
  values: study.points[0]?.values ?? [], // the sweep point, as an index for each key
  hidden: [], // methods
  traffic: costsIn('traffic')[0].id,
  work: costsIn('work')[0]?.id,
  logX: endsDifferWidely(),
  across: Math.max(0, study.keys.findIndex((key) => key.numbers && key.values.length > 1)),
  down: 0, // the second key of a map, counted among the keys other than `across`
  allIterations: false,
};

const watchers = [];

// Calls `react` now, and whenever one of the fields in `names` changes.
export function watch(names, react) {
  watchers.push({ names, react });
  react();
}

export function update(name, value) {
  state[name] = value;
  for (const { names, react } of watchers) if (names.includes(name)) react();
}

export const isShown = ({ method }) => !state.hidden.includes(method);
