// Numbers and lists as people read them.

// Made once: toLocaleString would make a formatter for each of a large page's tooltips.
const formatter = (options) => new Intl.NumberFormat('en-US', options).format;

export const significant = formatter({ maximumSignificantDigits: 3 });
export const formatCount = formatter({ maximumFractionDigits: 1 });
export const formatTick = formatter({ maximumSignificantDigits: 6 });
export const formatLargeTick = formatter({ maximumSignificantDigits: 6, notation: 'compact' });
const listFormatter = new Intl.ListFormat('en-GB');

export const counted = (count, noun) => `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

export const superscript = (integer) =>
  String(integer).replace(/./g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[digit] ?? '⁻');

// Gives the digits and the power of ten, or only the digits for a number that reads well whole.
export function splitPower(number) {
  if (number === 0 || (Math.abs(number) >= 1e-3 && Math.abs(number) < 1e5)) {
    return [significant(number)];
  }
  return number.toExponential(2).split('e').map(Number);
}

export function formatReal(number) {
  if (!Number.isFinite(number)) return '∞';
  const [digits, power] = splitPower(number);
  if (power === undefined) return digits;
  return `${digits === 1 ? '' : `${digits} × `}10${superscript(power)}`;
}

const threeDigits = formatter({ minimumSignificantDigits: 3, maximumSignificantDigits: 3 });
export const formatPercent = (percent) =>
  (Number.isFinite(percent) ? `${threeDigits(percent)}%` : '–');

const prefixes = ['n', 'µ', 'm', '', 'k', 'M', 'G', 'T', 'P'];

// The multiple of `base` in which `amount` reads best, as [name, size].
export function unitFor(amount, base) {
  if (!base) return ['', 1];
  if (amount === 0) return [base, 1];
  const multiples = prefixes.slice(0, base === 's' ? 4 : Infinity) // nobody reads kiloseconds
    .map((prefix, index) => [prefix + base, Number(`1e${3 * index - 9}`)]);
  return multiples.findLast(([, size]) => amount >= size) ?? multiples[0];
}

export function formatAmount(amount, base) {
  if (!base) return formatCount(amount);
  const [name, size] = unitFor(amount, base);
  return `${significant(amount / size)} ${name}`;
}

// Three digits, or three decimals where those would hide that a ratio differs from 1.
export const formatRatio = (ratio) =>
  (ratio < 100 ? ratio.toPrecision(ratio >= 1 && ratio < 1.01 ? 4 : 3) : significant(ratio));

export const formatRange = (low, high, format) =>
  format(low) === format(high) ? format(low) : `${format(low)} to ${format(high)}`;

// The line of a tooltip for a row that has a band.
export const spreadTip = ({ low, high }, format) =>
  (low === undefined ? {} : { 'Middle half': formatRange(low, high, format) });

export function formatList(items, most = 4) {
  const shown = items.length > most
    ? [...items.slice(0, most - 1), `${items.length - most + 1} more`]
    : items;
  return listFormatter.format(shown);
}
