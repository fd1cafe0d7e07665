// Which method is the fastest for each design. A design is the points that differ only in how they do the same job.

import {allRows, axes, axisOf, byLatency, column, isSound, numbers, report, texts, TIME} from 'page/data.js';
import {heldPlace} from 'page/filters.js';
import {distinct, groupBy, remembered} from 'page/lists.js';
import {counted, shown} from 'page/words.js';

/** The model's times are not trusted to less than this ratio. */
const TOO_CLOSE = 1.1;

const METHOD_KEYS = ['method.name', 'method.solver'];
const rivalDimensions =
    report.dimensions.filter(group => group.some(axis => [...METHOD_KEYS, 'method.layout'].includes(axis)));
/** Of the axes that move with a method, a machine's or a system's still makes another design. */
const rivalAxes = rivalDimensions.flat().filter(axis => axis.startsWith('method.') || axis === 'label');
export const designAxes = axes.filter(axis => !rivalAxes.includes(axis));
/** The axes that tell a point's method, even if it has no result. */
export const methodAxes =
    axes.some(axis => METHOD_KEYS.includes(axis)) ? axes.filter(axis => METHOD_KEYS.includes(axis)) : rivalAxes;

/**
 * By row: a text that is the same for rows that agree on these axes.
 * @param {string[]} names
 */
function keysOf(names) {
  const columns = names.map(column);
  return allRows.map(row => JSON.stringify(columns.map(cells => cells[row])));
}
const designKeys = keysOf(designAxes);
const rivalKeys = keysOf(rivalAxes);
const methodKeys = keysOf(methodAxes);
/** The design's axes that move with a rival's decide which rivals it can have. */
const lineUpKeys = keysOf(rivalDimensions.flat().filter(axis => designAxes.includes(axis)));

/** @typedef {Record<string, Cell>} Values By axis. */

/** @param {string[]} names @param {Values} values */
const keyOver = (names, values) => JSON.stringify(names.map(name => values[name]));

/**
 * Each step along a dimension, also those that no row has. An older folder tells only of those that it drew.
 * @param {string[]} group @returns {Values[]}
 */
function stepsOf(group) {
  const keys = keysOf(group);
  const steps = report.steps[report.dimensions.indexOf(group)] ?? distinct(keys).map(key => JSON.parse(key));
  return steps.map(step => Object.fromEntries(group.map((axis, index) => [axis, step[index]])));
}
const rivalSteps = rivalDimensions.map(stepsOf);

/**
 * Every rival that the design of this row would have in a whole sweep, under the filters.
 * @param {Row} row
 */
function lineUpOf(row) {
  /** @param {[string, Cell]} entry */
  const fits = ([axis, value]) =>
      (designAxes.includes(axis) ? value === column(axis)[row] :
                                   heldPlace(axis) < 0 || value === axisOf(axis).values[heldPlace(axis)]);
  /** @type {Values[]} */
  let rivals = [{}];
  for (const steps of rivalSteps) {
    const fitting = steps.filter(step => Object.entries(step).every(fits));
    rivals = rivals.flatMap(rival => fitting.map(step => ({...rival, ...step})));
  }
  return rivals.map(rival => ({key: keyOver(rivalAxes, rival), method: keyOver(methodAxes, rival)}));
}

/** @param {Row[]} ranking @param {number} missing @param {boolean} isClose @param {boolean} isAlone */
function outcomeOf(ranking, missing, isClose, isAlone) {
  if (missing > 0) return 'open';
  if (ranking.length === 0) return 'none';
  if (isAlone) return 'alone';
  return isClose ? 'close' : 'wins';
}

/**
 * A rival that cannot work, or that breaks a limit, loses. One that the sweep has no answer for might have won.
 * @param {Filtered} selection @returns {Duel[]}
 */
export function duelsOf({held, meetsLimits, hasStatus}) {
  const [method, status] = [texts('method'), texts('status')];
  const designs = [...groupBy(held, row => designKeys[row]).values()].filter(rows => rows.some(hasStatus));
  const firstRows = new Map(designs.map(([row]) => [lineUpKeys[row], row]));
  const lineUp = remembered((/** @type {string} */ key) => lineUpOf(firstRows.get(key) ?? 0));
  return designs.map(rows => {
    const working = byLatency(rows.filter(row => isSound(row) && meetsLimits(row)));
    const ranking = working.filter((row, place) => working.findIndex(other => method[other] === method[row]) === place);
    const rivals = lineUp(lineUpKeys[rows[0]]);
    const absent = rivals.filter(
        ({key}) => !rows.some(row => rivalKeys[row] === key && status[row] !== 'failed' && status[row] !== 'mismatch'));
    const leader = methodKeys[ranking[0]];
    const isClose = ranking.length > 1 && ratioOf({ranking}) < TOO_CLOSE;
    // More of a clear winner's own points could only widen its lead.
    const missing = absent.filter(rival => isClose || rival.method !== leader).length;
    const isAlone = ranking.length === 1 && rivals.every(rival => rival.method === leader);
    return {rows, ranking, missing, outcome: outcomeOf(ranking, missing, isClose, isAlone)};
  });
}

/**
 * The second method's latency over the first's, or NaN if there is no second.
 * @param {Pick<Duel, 'ranking'>} duel
 */
export const ratioOf = ({ranking}) => numbers(TIME)[ranking[1]] / numbers(TIME)[ranking[0]];
/** @param {Duel} duel */
export const winnerOf = duel => texts('method')[duel.ranking[0]];

/** @param {Duel} duel */
export function verdictOf(duel) {
  if (duel.outcome === 'wins') return `${winnerOf(duel)} wins`;
  if (duel.outcome === 'alone') return `${winnerOf(duel)} has no rival`;
  return {close: 'too close to call (within 10%)', open: 'a rival was not run', none: 'no point works'}[duel.outcome];
}

/** @param {Duel} duel */
export const timesOf = duel => duel.ranking.map(row => `${texts('method')[row]} ${shown(numbers(TIME)[row])} ns`);

/**
 * Each verdict with its count, the commonest first.
 * @param {Duel[]} duels
 */
export const tallyOf = duels => [...groupBy(duels, verdictOf)]
                                    .sort(([, a], [, b]) => b.length - a.length)
                                    .map(([verdict, own]) => `${verdict} in ${shown(own.length)}`);

/**
 * Whether the duels say anything about one method against another.
 * @param {Duel[]} duels
 */
export function isContest(duels) {
  const led = duels.filter(duel => duel.ranking.length > 0);
  return led.some(duel => duel.outcome !== 'alone') || distinct(led.map(winnerOf)).length > 1;
}

/** @param {Duel[]} duels */
export function duelsSentence(duels) {
  if (!isContest(duels)) return '';
  if (duels.length > 1) return `Of ${counted(duels.length, 'design')}: ${tallyOf(duels).join('; ')}.`;
  return `One design: ${verdictOf(duels[0])}; ${timesOf(duels[0]).join(', ')}.`;
}
