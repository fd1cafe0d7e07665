// A Vega plot in its frame: drawing it, reading it by pointer or keyboard, and saving it.

import {allRows, isSound, texts} from 'page/data.js';
import {add, part, save} from 'page/elements.js';
import {filterWords} from 'page/filters.js';
import {distinct} from 'page/lists.js';
import {choose, chosen, openPoint} from 'page/view.js';
import {wrapped} from 'page/words.js';

// Okabe and Ito's colours, which readers with any colour vision can tell apart.
export const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#444444', '#f0e442'];
export const INK = '#1d232a';
const methods = distinct(['convolution', 'fft', ...allRows.filter(isSound).map(row => texts('method')[row])]);
/** @param {string} method */
export const colourOf = method => PALETTE[methods.indexOf(method) % PALETTE.length];

/**
 * A Vega mark for each entry of a data set.
 * @param {string} type @param {string} name @param {string} data @param {object} enter
 */
export const mark = (type, name, data, enter) => ({type, name, from: {data}, interactive: false, encode: {enter}});

/**
 * The mark for `items`: a reader can point at them, and the one that the keyboard is at gets a ring.
 * @param {string} type @param {string} name @param {object} enter
 */
export function itemMark(type, name, enter) {
  const stroke = {signal: 'datum.place === active ? "black" : datum.edge'};
  const strokeWidth = {signal: 'datum.place === active ? 2.5 : 1'};
  return {type, name, from: {data: 'items'}, encode: {enter, update: {stroke, strokeWidth}}};
}

const MOST_SVG_ITEMS = 400;
const FORMATS = /** @type {const} */ (['svg', 'png']);
const LEAST_SAVED_WIDTH = 480;
const PNG_SCALE = 4;
const STYLE = {
  mark: {aria: false},  // The keyboard reads the marks aloud, and a label on each of thousands is slow.
  axis: {
    labelFontSize: 11,
    titleFontSize: 12,
    titleFontWeight: 'normal',
    gridColor: '#e6eaee',
    labelColor: INK,
    titleColor: INK
  },
  legend: {
    orient: 'bottom',
    direction: 'horizontal',
    labelFontSize: 12,
    titleFontSize: 12,
    titleFontWeight: 'normal',
    labelLimit: 330,
    columnPadding: 14,
    offset: 10,
    layout: {bottom: {direction: 'vertical'}}
  },
  title: {anchor: 'start', fontSize: 13, subtitleFontSize: 11, subtitleColor: '#55606b', frame: 'bounds', offset: 8},
};

const vega = linkedVega();
/** @type {Map<HTMLElement, () => Promise<void>>} The frames that wait to be drawn. */
const waiting = new Map();
/** @type {WeakMap<Element, VegaView>} */
const views = new WeakMap();
let isDrawing = false;

/** One plot a task, the nearest to the window first, so that the page answers at once however many there are. */
async function drawWaiting() {
  if (isDrawing) return;
  isDrawing = true;
  const distance = (/** @type {Element} */ frame) => Math.abs(frame.getBoundingClientRect().top - innerHeight / 3);
  do {
    await new Promise(resolve => setTimeout(resolve));
    const [nearest] = [...waiting].sort(([a], [b]) => distance(a) - distance(b));
    await nearest?.[1]().catch(console.error);
  } while (waiting.size > 0);
  isDrawing = false;
  document.body.ariaBusy = 'false';
}

/** Starts on the plots that were added. The body is `aria-busy` until the last is drawn. */
export function drawPlots() {
  document.body.ariaBusy = 'true';
  drawWaiting();
}

/** For a printout, which cannot wait for another task. */
export function drawPlotsNow() {
  for (const start of [...waiting.values()]) start();
}

/**
 * Empties an element that may hold plots.
 * @param {Element} parent
 */
export function clear(parent) {
  for (const frame of /** @type {NodeListOf<HTMLElement>} */ (parent.querySelectorAll('.frame'))) {
    waiting.delete(frame);
    views.get(frame)?.finalize();
  }
  parent.replaceChildren();
  tell(undefined, 0, 0);
}

/**
 * Shows an item's lines near a place in the window.
 * @param {string[] | undefined} lines @param {number} x @param {number} y
 */
function tell(lines, x, y) {
  const readout = part('readout');
  readout.hidden = lines === undefined;
  if (lines === undefined) return;
  readout.textContent = lines.join('\n');
  readout.style.left =
      `${Math.max(0, Math.min(x + 14, document.documentElement.clientWidth - readout.offsetWidth - 4))}px`;
  readout.style.top = `${Math.max(0, Math.min(y + 14, innerHeight - readout.offsetHeight - 4))}px`;
}

/** @param {Plot} plot @param {Spec} spec @param {number} width @param {string[]} subjects */
function runtimeOf(plot, {items, ...spec}, width, subjects = []) {
  const subtitle = [plot.subtitle ?? '', ...subjects].filter(Boolean).flatMap(text => wrapped(text, width / 6));
  // Vega marks its data with ids, so each view gets a copy.
  const values = items.map((item, place) => ({...item, place}));
  return vega.parse({
    padding: 4,
    background: 'white',
    config: STYLE,
    title: {text: wrapped(plot.title, width / 7.2), ...(subtitle.length > 0 ? {subtitle} : {})},
    ...spec,
    data: [{name: 'items', values}, ...spec.data ?? []],
    signals: [{name: 'active', value: -1}, ...spec.signals ?? []],
  });
}

/**
 * A saved plot leaves the page, so it says which points it shows.
 * @param {Plot} plot @param {Spec} spec @param {number} width @param {'svg' | 'png'} format
 */
async function savePlot(plot, spec, width, format) {
  const view = new vega.View(runtimeOf(plot, spec, width, plot.subjects ?? [filterWords().join(', ')]), {});
  if (format === 'svg') {
    save(new Blob([await view.toSVG()], {type: 'image/svg+xml'}), plot.title, format);
  } else {
    (await view.toCanvas(PNG_SCALE)).toBlob(blob => blob && save(blob, plot.title, format));
  }
  view.finalize();
}

/**
 * The arrow keys step through the items, and Enter opens one's point.
 * @param {HTMLElement} frame @param {Item[]} items
 */
function listenToKeys(frame, items) {
  let active = -1;
  const moveTo = (/** @type {number} */ place) => {
    active = place;
    views.get(frame)?.signal('active', active).runAsync();
    const {left, bottom} = frame.getBoundingClientRect();
    tell(items[active]?.tell(), left, bottom - 14);
  };
  const leap = Math.ceil(items.length / 10);
  const steps = new Map([
    ['ArrowRight', 1], ['ArrowLeft', -1], ['PageDown', leap], ['PageUp', -leap], ['End', Infinity], ['Home', -Infinity]
  ]);
  frame.onkeydown = event => {
    const [step, row] = [steps.get(event.key), items[active]?.row];
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === 'Enter' && row !== undefined) openPoint(row);
    if (event.key === 'Escape') moveTo(-1);
    if (step === undefined) return;
    event.preventDefault();
    moveTo(Math.max(0, Math.min(items.length - 1, active + step)));
  };
  frame.onblur = () => moveTo(-1);
}

/** @param {HTMLElement} frame @param {Plot} plot @param {(width: number) => Spec} specFor */
async function draw(frame, plot, specFor) {
  waiting.delete(frame);
  const width = frame.clientWidth;
  const spec = specFor(width);
  const renderer = spec.items.length > MOST_SVG_ITEMS ? 'canvas' : 'svg';
  const container = add(frame, 'div', {ariaHidden: 'true'});
  const view = new vega.View(runtimeOf(plot, spec, width), {renderer, container});
  views.set(frame, view);
  view.addEventListener('mousemove', (event, hit) => {
    tell(hit?.datum?.tell?.(), event.clientX, event.clientY);
    frame.style.cursor = hit?.datum?.row === undefined ? '' : 'pointer';
  });
  frame.onmouseleave = () => tell(undefined, 0, 0);
  view.addEventListener('click', (_, hit) => hit?.datum?.row !== undefined && openPoint(hit.datum.row));
  const {zoom} = plot;
  if (zoom) view.addSignalListener('zoomed', (_, box) => box && setTimeout(() => choose({[zoom]: box.join('_')})));
  listenToKeys(frame, spec.items);
  await view.runAsync();
  frame.style.minHeight = '';
}

/**
 * `specFor` runs when the plot's turn comes, so that its work does not hold up the page.
 * @param {Element} parent @param {Plot} plot @param {(width: number) => Spec} specFor
 */
export function addPlot(parent, plot, specFor) {
  const {title, height, zoom} = plot;
  const figure = add(parent, 'figure');
  const frame = add(figure, 'div', {className: 'frame', tabIndex: 0, role: 'application', ariaLabel: title});
  frame.ariaRoleDescription = 'plot: the arrow keys read its marks';
  frame.style.minHeight = `${height}px`;
  const tools = add(figure, 'div', {className: 'tools'});
  if (zoom && chosen(zoom)) add(tools, 'button', {onclick: () => choose({[zoom]: ''})}, 'Zoom out');
  for (const format of FORMATS) {
    const name = format.toUpperCase();
    add(tools, 'button', {className: format, ariaLabel: `Save as ${name}: ${title}`}, name).onclick = () => {
      const width = Math.max(frame.clientWidth, LEAST_SAVED_WIDTH);
      savePlot(plot, specFor(width), width, format);
    };
  }
  waiting.set(frame, () => draw(frame, plot, specFor));
}

/**
 * A scale `colour` and its legend, in as many columns as fit.
 * @param {string[]} names @param {string[]} colours @param {number} width
 */
export function colourKey(names, colours, width, symbolType = 'square') {
  const lengths = names.map(name => 32 + 6.2 * name.length);
  const fitsOneLine = lengths.reduce((sum, length) => sum + length, 0) < width;
  const columns = fitsOneLine ? 0 : Math.max(1, Math.floor(width / Math.max(...lengths)));
  return {
    scale: {name: 'colour', type: 'ordinal', domain: names, range: colours},
    legend: {fill: 'colour', columns, symbolType, symbolStrokeWidth: 0.5},
  };
}
