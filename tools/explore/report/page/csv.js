// Rows as CSV, by the rules of a sweep's results.csv.

import {axes, column, report} from 'page/data.js';
import {remembered} from 'page/lists.js';
import {bare} from 'page/settings.js';

/**
 * Text that a spreadsheet would take for a formula gets an apostrophe in front.
 * @param {Cell} cell
 */
function fieldOf(cell) {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = /^\s*[=+\-@]/.test(cell) ? `'${cell}` : cell;
  return /[,;"\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** @param {Cell} toml */
function settingField(toml) {
  if (typeof toml !== 'string' || toml === '"auto"') return '';
  return fieldOf(toml.startsWith('[') ? bare(toml).replace(/[[\]]/g, '') : JSON.parse(toml));
}

/** @param {Row[]} rows */
export function csvText(rows) {
  const names = [
    ...axes, 'status', 'reason', ...report.fields.map(({name}) => name),
    ...report.keys.map(({name}) => `config.${name}`)
  ];
  const writers = names.map(name => {
    const [cells, write] = [column(name), name.startsWith('config.') ? remembered(settingField) : fieldOf];
    return (/** @type {Row} */ row) => write(cells[row]);
  });
  return [names.map(fieldOf), ...rows.map(row => writers.map(write => write(row)))]
      .map(fields => `${fields.join()}\n`)
      .join('');
}
