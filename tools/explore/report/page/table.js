// The sortable table of points.

import {csvText} from 'page/csv.js';
import {allRows, axes, column, fieldOf, figures, isSound, labelOf, measured, nameOf, placeLines, report, texts, unitOf, varies} from 'page/data.js';
import {add, addControls, addNote, breakable, save} from 'page/elements.js';
import {bare, hasResult, tomlOf} from 'page/settings.js';
import {choose, chosen, openPoint} from 'page/view.js';
import {counted, shown, typed} from 'page/words.js';

const ROWS_AT_A_TIME = 50;
/** In pixels, across a page that lies on its side. */
const PRINTED_WIDTH = 950;
const collator = new Intl.Collator('en', {numeric: true});

/** @typedef {{name: string, text: (row: Row) => string, order: (row: Row) => Cell}} Column */

/** @param {string} name @returns {Column} */
function axisColumn(name) {
  return {name, text: row => labelOf(row, name), order: row => column(name)[row]};
}

/** @param {string} name @returns {Column} */
function fieldColumn(name) {
  return {name, text: row => shown(column(name)[row]), order: row => column(name)[row]};
}

/** @param {string} name @returns {Column} */
function keyColumn(name) {
  const order = (/** @type {Row} */ row) => Number(tomlOf(row, name)) || bare(tomlOf(row, name)) || null;
  return {name, text: row => typed(order(row) ?? '', 5), order};
}

const withResults = allRows.filter(hasResult);
/**
 * Whether tuning or resolving set it differently from point to point.
 * @param {string} key
 */
const isResolved = key => key.startsWith('method.') && !axes.includes(key) && varies(withResults, `config.${key}`);
const measuredFigures = figures.map(field => field.name).filter(name => measured(allRows, name).length > 0);
const columns = [
  ...axes.map(axisColumn),
  ...['status', ...measuredFigures, 'check.level'].map(fieldColumn),
  ...report.keys.map(key => key.name).filter(isResolved).map(keyColumn),
];

/**
 * Empty cells come last either way.
 * @param {Row[]} rows
 */
function sorted(rows) {
  const by = columns.find(({name}) => name === chosen('points.sort'));
  if (by === undefined) return rows;
  const sign = chosen('points.order') === 'descending' ? -1 : 1;
  const cells = allRows.map(by.order);
  const compare = (/** @type {Cell} */ a, /** @type {Cell} */ b) =>
      (typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b)));
  return [
    ...rows.filter(row => cells[row] !== null).sort((a, b) => sign * compare(cells[a], cells[b])),
    ...rows.filter(row => cells[row] === null)
  ];
}

/** @param {Element} line @param {string} name */
function addHeading(line, name) {
  const ariaSort = chosen('points.sort') === name ? chosen('points.order') || 'ascending' : 'none';
  const onclick = () => choose({'points.sort': name, 'points.order': ariaSort === 'ascending' ? 'descending' : ''});
  const button =
      add(add(line, 'th', {scope: 'col', ariaSort}), 'button',
          {id: `sort.${name}`, onclick, title: fieldOf(name)?.meaning ?? ''}, ...breakable(nameOf(name)));
  if (unitOf(name)) add(button, 'small', {}, unitOf(name));
}

/**
 * A reason has a line of its own under its point, where it needs no scrolling.
 * @param {Element} body @param {Row} row
 */
function addPoint(body, row) {
  const reason = texts('reason')[row];
  const line = add(body, 'tr', {className: `point${isSound(row) ? '' : ' unsound'}${reason ? ' explained' : ''}`});
  add(add(line, 'td', {className: 'opener'}), 'button',
      {onclick: () => openPoint(row), ariaLabel: `Open ${placeLines(row).join(', ')}`}, 'Open');
  for (const {text} of columns) add(line, 'td', text(row).length > 30 ? {className: 'long'} : {}, text(row));
  if (!reason) return;
  const cell =
      add(add(body, 'tr', {className: `reason ${isSound(row) ? 'warned' : 'unsound'}`}), 'td',
          {colSpan: columns.length + 1});
  add(cell, 'div', {}, `${isSound(row) ? 'warning' : texts('status')[row]}: ${reason}`);
}

/** @type {(printing: boolean) => void} */
let fitTable = () => {};
/**
 * A printout has every row, and a table as wide as the paper.
 * @param {boolean} printing
 */
export const prepareTable = printing => fitTable(printing);

/** @param {Element} parent @param {Filtered} selection */
export function drawTable(parent, selection) {
  fitTable = () => {};
  if (report.rows < 2 || selection.rows.length === 0) return;
  const rows = sorted(selection.rows);
  const onclick = () => save(new Blob([csvText(rows)], {type: 'text/csv'}), report.title, 'csv');
  add(addControls(parent), 'button', {id: 'csv', onclick}, `Save ${counted(rows.length, 'point')} as CSV`);
  addNote(parent, 'A heading sorts the table.').classList.add('hint');
  const table =
      add(add(parent, 'div', {className: 'scroll', tabIndex: 0, role: 'region', ariaLabel: 'The table of points'}),
          'table');
  const head = add(add(table, 'thead'), 'tr');
  add(head, 'td', {className: 'opener'});
  for (const {name} of columns) addHeading(head, name);
  const body = add(table, 'tbody');
  const more = add(parent, 'button', {id: 'more'});

  let count = 0;
  const fillTo = (/** @type {number} */ end) => {
    if (end < count) body.replaceChildren();
    for (const row of rows.slice(end < count ? 0 : count, end)) addPoint(body, row);
    count = Math.min(end, rows.length);
    more.hidden = count === rows.length;
    more.textContent = `Show more (${shown(count)} of ${shown(rows.length)} shown)`;
  };
  let wanted = ROWS_AT_A_TIME;
  more.onclick = () => fillTo(wanted *= 2);
  fitTable = printing => {
    fillTo(printing ? rows.length : wanted);
    table.style.setProperty('--print-zoom', String(Math.min(1, PRINTED_WIDTH / table.offsetWidth)));
  };
  fillTo(wanted);
}
