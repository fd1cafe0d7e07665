// A point's settings, as a config file and as a command.

import {cellAt, LATENCY, report} from 'page/data.js';

const TARGET = 'sweep.error';
const AUTO = '"auto"';

/**
 * As TOML, or empty if the row does not give the key.
 * @param {Row} row @param {string} key
 */
export const tomlOf = (row, key) => String(cellAt(row, `config.${key}`) ?? '');

/**
 * As a user would type it after `--set KEY=`: 8x8x8 for a list, and a word without quotes.
 * @param {string} toml
 */
export function bare(toml) {
  if (toml.startsWith('"')) return /^"[a-z][\w-]*"$/.test(toml) ? toml.slice(1, -1) : toml;
  const plain = toml.replace(/\.0\b/g, '');
  return plain.includes(',') ? plain.slice(1, -1).replaceAll(', ', 'x') : plain;
}

/**
 * Nothing is special between a shell's single quotes.
 * @param {string} word
 */
const quoted = word => (/^[\w.=+-]+$/.test(word) ? word : `'${word.replaceAll('\'', '\'\\\'\'')}'`);

/** @param {Row} row */
export const hasResult = row => cellAt(row, LATENCY) !== null;

/**
 * With a result, they are as resolved and tuned, and need no target.
 * @param {Row} row
 */
function settingsOf(row) {
  return report.keys.map(key => ({key: key.name, toml: tomlOf(row, key.name), fallback: key.default}))
      .filter(({key, toml, fallback}) => key !== TARGET && toml !== '' && !(toml === AUTO && fallback === AUTO));
}

/** @param {Row} row */
export function configText(row) {
  const lines = [];
  let table = '';
  for (const {key, toml} of settingsOf(row)) {
    const [own] = key.split('.');
    if (own !== table) lines.push(...(table ? [''] : []), `[${table = own}]`);
    lines.push(`${key.slice(own.length + 1)} = ${toml}`);
  }
  return `${lines.join('\n')}\n`;
}

/**
 * A point whose tuning gave no result is tuned again. Then a key at its default matters too: it stays fixed.
 * @param {Row} row
 */
export function commandText(row) {
  const target = hasResult(row) ? '' : tomlOf(row, TARGET).replace(AUTO, '');
  const options = settingsOf(row)
                      .filter(({toml, fallback}) => target !== '' || toml !== fallback)
                      .map(({key, toml}) => `--set ${quoted(`${key}=${bare(toml)}`)}`);
  return [target ? `farsim tune --error ${quoted(target)}` : 'farsim run', ...options].join(' \\\n  ');
}
