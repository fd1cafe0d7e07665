// The report's rows and columns.

import {distinct, remembered, upTo} from 'page/lists.js';
import {shortened, shown, toldApart, typed} from 'page/words.js';

/** @type {Report} */
export const report = JSON.parse(document.getElementById('data')?.textContent ?? '');
export const allRows = upTo(report.rows);
export const axes = report.dimensions.flat();

export const LATENCY = 'timing.total_ns';
const MEAN_STEP = 'step.mean_ns';
/** Each of these restates the others. */
export const SPEEDS = [LATENCY, MEAN_STEP, 'step.us_per_day'];
export const figures = report.fields.filter(field => field.title !== '');
export const goals = figures.filter(field => field.goal !== 'none');

/**
 * Reads a packed column by row. A column that the report lacks is all null.
 * @param {string} name
 */
function readerOf(name) {
  const {values, index} = report.columns[name] ?? {values: [null]};
  return (/** @type {Row} */ row) => values[index ? index[row] : values.length === 1 ? 0 : row];
}

/** NaN stands for what was not measured. */
const asNumber = (/** @type {unknown} */ cell) => (typeof cell === 'number' ? cell : NaN);

// Most columns are read only for the point that is open, and would be slow to unpack.
export const cellAt = (/** @type {Row} */ row, /** @type {string} */ name) => readerOf(name)(row);
export const numberAt = (/** @type {Row} */ row, /** @type {string} */ name) => asNumber(cellAt(row, name));

export const column = remembered((/** @type {string} */ name) => allRows.map(readerOf(name)));
export const numbers = remembered((/** @type {string} */ name) => column(name).map(asNumber));
/** The time to beat. A whole step's latency is that of a period, which may have any number of steps. */
export const TIME =
    column(MEAN_STEP).some(Boolean) && allRows.every(row => column(MEAN_STEP)[row] || !column(LATENCY)[row]) ?
    MEAN_STEP :
    LATENCY;
export const texts = remembered((/** @type {string} */ name) => column(name).map(cell => String(cell ?? '')));

const statuses = column('status');
/** @param {Row} row */
export const isSound = row => statuses[row] === 'ok';

/** Whether the page is of `farsim design`. */
export const isSearch = report.choice !== undefined;
/** @param {Row} row */
export const isChoice = row => isSearch && column('design')[row] === report.choice;

/** @param {Row[]} rows @param {string} name */
export function varies(rows, name) {
  const cells = column(name);
  return rows.some(row => cells[row] !== cells[rows[0]]);
}

/** @param {Row[]} rows @param {string} name */
export function measured(rows, name) {
  const values = numbers(name);
  return rows.filter(row => !Number.isNaN(values[row]));
}

/** @param {Row[]} rows */
export function byLatency(rows) {
  const latency = numbers(TIME);
  return [...rows].sort((a, b) => latency[a] - latency[b]);
}

/** An axis' values, their labels, and each row's place among them. Only numbers are sorted. */
export const axisOf = remembered((/** @type {string} */ name) => {
  const values = distinct(column(name));
  const numeric = values.every(value => typeof value === 'number');
  if (numeric) values.sort((a, b) => Number(a) - Number(b));
  const placeOf = new Map(values.map((value, place) => [value, place]));
  const labels = toldApart(values, typed, 6);
  return {values, numeric, labels, short: shortened(labels), places: column(name).map(cell => placeOf.get(cell) ?? 0)};
});

/**
 * The places along an axis that these rows have, in order.
 * @param {Row[]} rows @param {string} name
 */
export function placesOf(rows, name) {
  const {places} = axisOf(name);
  return distinct(rows.map(row => places[row])).sort((a, b) => a - b);
}

/** @param {Row} row @param {string} name */
export const labelOf = (row, name) => axisOf(name).labels[axisOf(name).places[row]];

export const changingAxes = axes.filter(axis => varies(allRows, axis));

/** @param {string} name */
export const fieldOf = name => report.fields.find(field => field.name === name);
/** @param {string} name */
export const nameOf = name => fieldOf(name)?.title || name;
/** @param {string} name */
export const unitOf = name => (fieldOf(name) ?? report.keys.find(key => key.name === name))?.unit ?? '';
/** @param {string} name */
export const titleOf = name => nameOf(name) + (unitOf(name) ? ` (${unitOf(name)})` : '');
/**
 * The fields such as timing.phase_ns.*, which are the parts of one whole.
 * @param {string} prefix
 */
export const partsOf = prefix => report.fields.map(field => field.name).filter(name => name.startsWith(`${prefix}.`));

/**
 * What tells a row from the others.
 * @param {Row} row
 */
export function placeLines(row) {
  return changingAxes.length > 0 ? changingAxes.map(axis => `${axis} = ${labelOf(row, axis)}`) : [texts('method')[row]];
}

/**
 * Its time to beat, and what a whole step makes of it.
 * @param {Row} row
 */
export function timeWords(row) {
  const [step, rate] = [MEAN_STEP, 'step.us_per_day'].map(name => numbers(name)[row]);
  return step > 0 ? `${shown(step)} ns a step, or ${shown(rate, 4)} µs a day` : `${shown(numbers(LATENCY)[row])} ns`;
}

/** @param {Row} row @param {string} name */
export const figureLine = (row, name) => `${nameOf(name)}: ${shown(column(name)[row])} ${unitOf(name)}`.trim();
