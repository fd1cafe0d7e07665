// The sortable table.
'use strict';

const ROWS_AT_A_TIME = 200;
const tableOrder = {column: null, descending: false};
const collator = new Intl.Collator('en', {numeric: true});

/** Of the method's keys, those that tuning or resolving set differently from point to point. */
function tableColumns() {
  const sound = allRows.filter(isSound);
  const chosen = Object.keys(sweep.columns).filter(
      column => column.startsWith('config.') && !axes.includes(column.slice('config.'.length)) && varies(sound, column));
  return [...axes, 'status', ...METRICS.keys(), 'check.level', ...chosen, 'reason'].filter(
      column => allRows.some(row => shown(row[column]) !== ''));
}

/** Empty cells come last either way. */
function sortedRows(rows) {
  const {column, descending} = tableOrder;
  if (column === null) return rows;
  const compare = (a, b) => (isNumber(a) && isNumber(b) ? a - b : collator.compare(a, b));
  const isEmpty = row => (row[column] ?? '') === '';
  const filled = rows.filter(row => !isEmpty(row)).sort((a, b) => (descending ? -1 : 1) * compare(a[column], b[column]));
  return filled.concat(rows.filter(isEmpty));
}

function drawTable(parent, rows) {
  const columns = tableColumns();
  addNote(parent, 'Click a heading to sort.');
  const table = add(add(parent, 'div', {className: 'scroll'}), 'table');
  const headings = add(add(table, 'thead'), 'tr');
  const body = add(table, 'tbody');
  const more = add(parent, 'button');

  const extend = () => {
    for (const row of sortedRows(rows).slice(body.rows.length, body.rows.length + ROWS_AT_A_TIME)) {
      const line = add(body, 'tr', {className: isSound(row) ? '' : 'unsound'});
      for (const column of columns) add(line, 'td', {className: isNumber(row[column]) ? 'number' : ''}, shown(row[column]));
    }
    more.hidden = body.rows.length === rows.length;
    more.textContent = `Show more (${shown(body.rows.length)} of ${shown(rows.length)} shown)`;
  };
  const refill = () => {
    columns.forEach((column, index) => {
      headings.cells[index].ariaSort = column !== tableOrder.column ? 'none' : tableOrder.descending ? 'descending' : 'ascending';
    });
    body.replaceChildren();
    extend();
  };
  for (const column of columns) {
    const onclick = () => {
      Object.assign(tableOrder, {column, descending: tableOrder.column === column && !tableOrder.descending});
      refill();
    };
    add(add(headings, 'th', {title: column}), 'button', {onclick, title: METRICS.get(column)?.meaning ?? column}, titleOf(column).replace(' (', '\n('));
  }
  more.onclick = extend;
  refill();
}
