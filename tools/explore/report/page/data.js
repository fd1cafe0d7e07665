// The sweep's rows, and the words and numbers in which the page speaks of them.
'use strict';

const sweep = JSON.parse(document.getElementById('data').textContent);
const axes = sweep.dimensions.flat();
const allRows = (sweep.columns.status ?? []).map(
    (_, i) => Object.fromEntries(Object.entries(sweep.columns).map(([name, cells]) => [name, cells[i]])));

const LATENCY = 'timing.total_ns';
const AREA = 'cost.logic_gates';
const METRICS = new Map(sweep.metrics);

/** The axes that choose between rival ways to do the same job, with those that move with them. */
const rivalAxes = sweep.dimensions
    .filter(group => group.some(key => ['method.name', 'method.solver', 'method.layout', 'run'].includes(key)))
    .flat();

const isNumber = value => typeof value === 'number';
const isSound = row => row.status === 'ok';
const distinct = values => [...new Set(values)];
const least = values => values.reduce((a, b) => Math.min(a, b), Infinity);
const greatest = values => values.reduce((a, b) => Math.max(a, b), -Infinity);
const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
const byLatency = rows => [...rows].sort((a, b) => a[LATENCY] - b[LATENCY]);

function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

/** Numbers in rising order, and anything else in the order of the sweep. */
function valuesOf(rows, column) {
  const values = distinct(rows.map(row => row[column]));
  return values.every(isNumber) ? values.sort((a, b) => a - b) : values;
}

const varies = (rows, column) => rows.some(row => row[column] !== rows[0][column]);

function shown(value) {
  if (!isNumber(value)) return String(value ?? '');
  const size = Math.abs(value);
  if (size > 0 && size < 0.01) return Number(value.toPrecision(3)).toExponential();
  return value.toLocaleString('en', size < 1000 ? {maximumSignificantDigits: 4} : {maximumFractionDigits: 0});
}

function nameOf(column) {
  return METRICS.get(column)?.title ?? column.replace(/^(config\.)?(machine\.|method\.|precision\.)?/, '');
}

const unitOf = column => METRICS.get(column)?.unit ?? sweep.units[column.replace(/^config\./, '')] ?? '';
const titleOf = column => nameOf(column) + (unitOf(column) ? ` (${unitOf(column)})` : '');

/** As `farsim compare` calls it. */
function methodOf(row) {
  return sweep.labels[row['config.method.name']]?.[row['config.method.solver']] ?? row['config.method.name'];
}

const changingAxes = axes.filter(axis => varies(allRows, axis));

function settingsOf(row) {
  return changingAxes.length ? changingAxes.map(axis => `${nameOf(axis)} = ${shown(row[axis])}`) : [methodOf(row)];
}
