// What the reader has chosen, and who redraws when it changes.
import { costsIn } from './costs.js';
import { study } from './study.js';

export const state = {
  values: study.points[0]?.values ?? [], // the sweep point, as an index for each key
  hidden: [], // methods
  traffic: costsIn('traffic')[0].id,
  work: costsIn('work')[0]?.id,
  xAxis: 0, // of the error curves: automatic, linear or logarithmic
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
