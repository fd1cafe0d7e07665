// Bars of the parts of a whole: latency by phase and by cause, and area, energy and gates by part.

import {axisOf, byLatency, changingAxes, LATENCY, numberAt, partsOf, placeLines, texts, unitOf} from 'page/data.js';
import {add, addNote} from 'page/elements.js';
import {upTo} from 'page/lists.js';
import {addPlot, colourKey, itemMark, mark, PALETTE} from 'page/plot.js';
import {percent, shown, spaced} from 'page/words.js';

const MOST_BARS = 12;
const STACK_STEP = 36;
const BAR_STEP = 15;
export const PHASES = 'timing.phase_ns';
export const CAUSES = 'timing.critical_path_ns';

// Enough for the ten phases of a whole step.
const PART_COLOURS = [...PALETTE.slice(2), ...PALETTE.slice(0, 2), '#332288', '#999999'];

/**
 * They start after the two main methods' colours.
 * @param {number} count
 */
export const partColours = count => upTo(count).map(index => PART_COLOURS[index % PART_COLOURS.length]);

/**
 * A row's parts under a prefix, each with its share.
 * @param {Row} row @param {string} prefix
 */
export function sharesOf(row, prefix) {
  const parts =
      partsOf(prefix).map(field => ({part: spaced(field.slice(prefix.length + 1)), value: numberAt(row, field) || 0}));
  const total = parts.reduce((sum, {value}) => sum + value, 0);
  return parts.map(own => ({...own, share: own.value / total}));
}

/** @param {Row} row @param {number} bar @param {string} prefix */
function segmentsOf(row, bar, prefix) {
  let end = 0;
  return sharesOf(row, prefix).filter(({value}) => value > 0).map(({part, value, share}) => {
    const tell = () => [`${part}: ${shown(value)} ns, ${percent(share)}`, ...placeLines(row)];
    const start = end;
    end += value;
    return {row, bar, part, start, end, tell};
  });
}

/** @param {Row} row */
function barLabel(row) {
  const values = changingAxes.map(axis => axisOf(axis).short[axisOf(axis).places[row]]);
  return `${shown(numberAt(row, LATENCY))} ns: ${values.join(' · ') || texts('method')[row]}`;
}

/**
 * A stacked bar for each row, under its label.
 * @param {string} prefix @param {Row[]} rows @param {number} frame
 */
function stacksSpec(prefix, rows, frame) {
  const width = frame - 36;
  const parts = sharesOf(rows[0], prefix).map(({part}) => part);
  const key = colourKey(parts, partColours(parts.length), width);
  const segments = itemMark('rect', 'segments', {
    x: {scale: 'x', field: 'start'},
    x2: {scale: 'x', field: 'end'},
    y: {field: 'bar', mult: STACK_STEP, offset: 15},
    height: {value: 16},
    fill: {scale: 'colour', field: 'part'},
  });
  const labels = mark('text', 'names', 'labels', {
    y: {field: 'bar', mult: STACK_STEP, offset: 11},
    text: {field: 'text'},
    limit: {value: width},
  });
  return {
    items: rows.flatMap((row, bar) => segmentsOf(row, bar, prefix)),
    width,
    height: STACK_STEP * rows.length,
    data: [{name: 'labels', values: rows.map((row, bar) => ({text: barLabel(row), bar}))}],
    scales: [{name: 'x', domain: {data: 'items', field: 'end'}, range: 'width', nice: true}, key.scale],
    axes: [{scale: 'x', orient: 'bottom', title: 'ns', tickCount: 5, labelFlush: true}],
    legends: [key.legend],
    marks: [segments, labels],
  };
}

/** @param {Item[]} items @param {string[]} parts @param {string[]} names @param {number} height @param {number} frame */
function partsSpec(items, parts, names, height, frame) {
  const key = colourKey(names, ['#55708a', '#e69f00'], frame);
  const y = {scale: 'y', field: 'part', offset: {field: 'index', mult: BAR_STEP}};
  const end = {scale: 'x', field: 'value'};
  const fill = {scale: 'colour', field: 'name'};
  return {
    items,
    width: frame - 200,
    height,
    scales: [
      {name: 'x', domain: {data: 'items', field: 'value'}, range: 'width'},
      {name: 'y', type: 'band', domain: parts, range: 'height'},
      key.scale,
    ],
    axes: [{scale: 'y', orient: 'left', ticks: false, labelPadding: 6, labelOffset: -4}],
    legends: names.length > 1 ? [key.legend] : [],
    marks: [
      itemMark('rect', 'parts', {x: {value: 0}, x2: end, y, height: {value: BAR_STEP - 1}, fill}),
      mark('text', 'numbers', 'items', {x: {...end, offset: 4}, y, dy: {value: 11}, text: {field: 'text'}}),
    ],
  };
}

/**
 * A bar for each part, with its number. With two rows, their bars are in pairs.
 * @param {Element} parent @param {string} title @param {string} prefix @param {Row[]} rows @param {string[]} names
 */
export function addParts(parent, title, prefix, rows, names) {
  const shares = rows.map(row => sharesOf(row, prefix));
  const used = upTo(shares[0].length).filter(place => shares.some(own => own[place].value > 0));
  if (used.length === 0) return;
  const unit = unitOf(partsOf(prefix)[0]);
  const items = used.flatMap(place => names.map((name, index) => {
    const {part, value, share} = shares[index][place];
    const text = Number.isNaN(share) ? 'no result' : `${shown(value, 4)} (${percent(share)})`;
    return {part, value, text, index, name, tell: () => [`${name} ${part} (${unit}): ${text}`.trim()]};
  }));
  const parts = used.map(place => shares[0][place].part);
  const height = parts.length * (8 + BAR_STEP * rows.length);
  const subjects = rows.map((row, index) => (names[index] ? `${names[index]}: ` : '') + placeLines(row).join(', '));
  const plot = {title: `${title} (${unit})`, subjects, height: height + 40};
  addPlot(parent, plot, frame => partsSpec(items, parts, names, height, frame));
}

/** @param {Element} parent @param {Filtered} selection */
export function drawBreakdown(parent, {sound}) {
  if (sound.length < 2) return;
  const ranked = byLatency(sound);
  const count = Math.min(MOST_BARS, ranked.length);
  const rows = upTo(count).map(index => ranked[Math.round(index * (ranked.length - 1) / (count - 1))]);
  const which = count < ranked.length ? `${count} points, evenly spread from` : 'From';
  addNote(parent, `${which} the fastest to the slowest.`);
  const plots = add(parent, 'div', {className: 'plots wide'});
  const subtitle = `A bar is named by its latency and its ${changingAxes.join(' · ') || 'method'}.`;
  for (const [title, prefix] of [['latency by phase', PHASES], ['latency by cause, along the critical path', CAUSES]]) {
    addPlot(plots, {title, subtitle, height: 120 + STACK_STEP * count}, frame => stacksSpec(prefix, rows, frame));
  }
}
