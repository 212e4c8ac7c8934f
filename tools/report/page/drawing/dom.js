// Elements and controls. Text only ever enters the page as a text node, never as markup.
import { state, update, watch } from '../data/state.js';
import { fontFamily } from './chart_style.js';

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') node.addEventListener(name, value);
    else if (value !== undefined) node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter((child) => child));
  return node;
}

// An attribute that is a function listens for the event of its name. Empty children are skipped.
export const element = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

export const svgElement = (tag, attributes, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export const caption = (...children) => element('p', { class: 'caption' }, children);
export const controls = (...children) => element('div', { class: 'controls' }, children);
export const button = (text, click) => element('button', { type: 'button', click }, text);

export const section = (id, title, ...children) =>
  element('section', { id }, element('h2', {}, title), children);

export function table(headings, rows, lastRow) {
  const head = element('tr', {}, headings.map((text) => element('th', { scope: 'col' }, text)));
  const body = rows.map((cells) => element('tr', {}, cells));
  return element('div', { class: 'scroll' },
    element('table', {}, element('thead', {}, head), element('tbody', {}, body),
      lastRow && element('tfoot', {}, element('tr', {}, lastRow))));
}

// A part of the page that `draw` fills anew when one of the state's fields in `names` changes.
export function live(names, draw) {
  const box = element('div');
  watch(names, () => box.replaceChildren(element('div', {}, draw())));
  return box;
}

// Shows the option whose index `read` gives, whenever the state's field `name` changes.
export function menu(label, options, name, read, write) {
  const select = element('select',
    { 'aria-label': label, change: () => update(name, write(select.selectedIndex)) },
    options.map((text) => element('option', {}, text)));
  watch([name], () => { select.selectedIndex = read(); });
  return element('label', {}, `${label} `, select);
}

export function checkbox(label, name) {
  const box = element('input', { type: 'checkbox', change: () => update(name, box.checked) });
  box.checked = state[name];
  return element('label', {}, box, ` ${label}`);
}

export function textWidth(text, fontSize) {
  const ruler = element('canvas').getContext('2d');
  ruler.font = `${fontSize}px ${fontFamily}`;
  return ruler.measureText(text).width;
}

export function download(name, blob) {
  const url = URL.createObjectURL(blob);
  element('a', { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
