// Position encodings. Tick labels travel in a parameter, so no text becomes part of an expression.
import { formatCount, formatLargeTick, formatTick, superscript, unitFor } from '../data/format.js';
import { plotSize } from './chart_style.js';

// Gives {encoding, param} for the channel 'x' or 'y'. `ticks` is a list of [value, label].
export function axisWith(channel, title, scale, ticks, more = {}) {
  const name = `${channel}Ticks`;
  const values = ticks.map(([value]) => value);
  return {
    param: { name, value: { values, labels: ticks.map(([, label]) => label) } },
    encoding: {
      field: channel,
      type: 'quantitative',
      scale: { nice: false, ...scale },
      axis: {
        title,
        values,
        labelExpr: `${name}.labels[indexof(${name}.values, datum.value)]`,
        labelOverlap: 'greedy',
        ...more,
      },
    },
  };
}

// A specification of `layers`, which is given the encodings of both axes.
export const plot = (x, y, layers) => ({
  params: [x.param, y.param],
  layer: layers({ x: x.encoding, y: y.encoding }),
});

const integers = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const powerOfTen = (power) => Number(`1e${power}`);

// Multiples of a round step between `low` and `high`, about `count` of them.
function roundTicks(low, high, count, leastStep = 0) {
  const rough = Math.max((high - low) / count, leastStep) || 1;
  const decade = powerOfTen(Math.floor(Math.log10(rough)));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= rough);
  return integers(Math.ceil(low / step), Math.floor(high / step)).map((i) => i * step + 0);
}

// Powers of ten; between them 2 and 5 where there are few; round numbers within one decade.
function logTicks(low, high) {
  const [from, to] = [Math.log10(low), Math.log10(high)];
  if (to - from < 0.8) return roundTicks(low, high, 6).map((x) => [x, formatTick(x)]);
  const plain = from > -4 && to < 5;
  const tick = (factor, power) => {
    const value = factor * powerOfTen(power);
    const times = factor === 1 ? '' : `${factor}×`;
    return [value, plain ? formatTick(value) : `${times}10${superscript(power)}`];
  };
  if (to - from > 2.5) return roundTicks(from, to, 8, 1).map((power) => tick(1, power));
  return integers(Math.floor(from), Math.ceil(to))
    .flatMap((power) => [1, 2, 5].map((factor) => tick(factor, power)))
    .filter(([value]) => value >= low && value <= high);
}

// An axis over [low, high] with a little room at the ends, for amounts in the `unit` given.
export function amountAxis(channel, { name, unit }, [low, high], log) {
  const [unitName, size] = unitFor(high, unit);
  // "Flops" needs no "(flop)".
  const title = name.toLowerCase().startsWith(`${unitName}s`) || !unitName
    ? name
    : `${name} (${unitName})`;
  let domain, ticks;
  if (log) {
    const room = 10 ** (Math.max(Math.log10(high) - Math.log10(low), 0.5) * 0.04);
    domain = [low / room, high * room];
    ticks = logTicks(domain[0] / size, domain[1] / size);
  } else {
    const room = (high - low || 1) * 0.04;
    domain = [low === 0 ? 0 : low - room, high + room];
    const format = high / size >= 1e5 ? formatLargeTick : formatTick;
    ticks = roundTicks(domain[0] / size, domain[1] / size, 7).map((x) => [x, format(x)]);
  }
  const scale = { type: log ? 'log' : 'linear', domain };
  return axisWith(channel, title, scale, ticks.map(([value, label]) => [value * size, label]));
}

// An axis of the whole numbers from `first` to `last`, such as the nodes'.
export const countAxis = (channel, title, last, first = 0) =>
  axisWith(channel, title, { domain: [first - 0.5, last + 0.5] },
    roundTicks(first, last, 7, 1).map((tick) => [tick, formatCount(tick)]), { grid: false });

// An axis with a slot for each of `labels`, at 0, 1, 2 and so on.
export function slotAxis(channel, title, labels, more = {}) {
  const crowded = channel === 'x' && labels.length <= 24 &&
    labels.some((label) => label.length * labels.length > plotSize.width / 7);
  const stride = Math.ceil(labels.length / 24);
  const ticks = labels.map((label, slot) => [slot, label]).filter(([slot]) => slot % stride === 0);
  const slant = crowded ? { labelAngle: -40, labelOverlap: false } : {};
  return axisWith(channel, title, { domain: [-0.5, labels.length - 0.5] }, ticks,
    { grid: false, ...slant, ...more });
}
