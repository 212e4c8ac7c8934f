// The table of costs as LaTeX.
import { costs } from '../data/costs.js';
import { formatAmount, splitPower } from '../data/format.js';
import {
  convergedOf, errorNoun, errorOf, formatError, isRankedOn, study, trialsOf,
} from '../data/study.js';

const latexNames = {
  '\\': 'textbackslash', '^': 'textasciicircum', '~': 'textasciitilde', '<': 'textless',
  '>': 'textgreater', '|': 'textbar', '`': 'textasciigrave', 'µ': 'textmu', '…': 'dots',
};

// Braces keep [ and * from being read as options of the line break before, and - from joining.
const latexText = (text) =>
  text.replace(/[\s\p{Cc}]+/gu, ' ').replace(/[\\^~<>|`µ…{}$&#_%[\]*-]/g, (character) => {
    if (character in latexNames) return `\\${latexNames[character]}{}`;
    return '[]*-'.includes(character) ? `{${character}}` : `\\${character}`;
  });

function latexError(cell) {
  if (!('error' in cell)) return '--';
  if (study.accuracy) return cell.error === null ? '--' : latexText(formatError(cell.error));
  if (errorOf(cell) === Infinity) return '$\\infty$';
  const [digits, power] = splitPower(cell.error);
  return power === undefined ? digits : `$${digits} \\times 10^{${power}}$`;
}

function latexCost(cell, cost) {
  const { median, none, best } = cell[cost.id];
  if (median === undefined) return none ? 'none' : '--';
  const amount = latexText(formatAmount(median, cost.unit)).replace(' ', '\\,');
  if (!isRankedOn(cell, cost)) return `(${amount})`;
  return best ? `\\textbf{${amount}}` : amount;
}

const latexRow = (entries) => `  ${entries.join(' & ')} \\\\`;

function latexRows(point) {
  const settings = study.keys.map((key, index) => latexText(key.values[point.values[index]]));
  return point.cells.map((cell, row) => latexRow([
    ...settings.map((setting) => (row === 0 ? setting : '')),
    latexText(study.methods[cell.method]),
    `${convergedOf(cell)}/${trialsOf(cell)}`,
    ...costs.map((cost) => latexCost(cell, cost)),
    latexError(cell),
  ]));
}

export function latexTable(points) {
  const names = [...study.keys.map(({ path }) => latexText(path)), 'Method'];
  const measures = ['Converged', ...costs.map(({ name }) => name), `Final ${errorNoun}`];
  return [
    '% Needs \\usepackage{booktabs}. Medians, with the best in bold. A median in brackets is of',
    '% only the trials that converged.',
    `\\begin{tabular}{${'l'.repeat(names.length)}${'r'.repeat(measures.length)}}`,
    '  \\toprule',
    latexRow([...names, ...measures]),
    ...points.flatMap((point) => ['  \\midrule', ...latexRows(point)]),
    '  \\bottomrule',
    '\\end{tabular}',
    '',
  ].join('\n');
}
