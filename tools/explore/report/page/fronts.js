// The points that no other beats on both of two figures.

import {allRows, axes, goals, isChoice, isSearch, measured, nameOf, numbers, SPEEDS, texts, TIME, varies} from 'page/data.js';
import {add, addControls, addMenu, addNote} from 'page/elements.js';
import {groupBy} from 'page/lists.js';
import {INK, mark} from 'page/plot.js';
import {addScatter, POSITION} from 'page/scatter.js';
import {chosen} from 'page/view.js';

const BUDGETS = ['cost.area_mm2', 'power.node_watts'];
/** A search's first, rough designs would squeeze its front into a corner. */
const MOST_OVER_CHOICE = 1.5;

/** @param {Row[]} rows @param {Field} across @param {Field} up */
function paretoFront(rows, across, up) {
  const [x, y] = [across, up].map(field => numbers(field.name).map(value => (field.goal === 'most' ? -value : value)));
  /** @type {Row[]} */
  const front = [];
  for (const row of [...rows].sort((a, b) => x[a] - x[b] || y[a] - y[b])) {
    const last = front.at(-1);
    if (last === undefined || y[row] < y[last] || (y[row] === y[last] && x[row] === x[last])) front.push(row);
  }
  return front;
}

/** @param {Row[]} rows @param {Field} across @param {Field} up */
function frontOverlay(rows, across, up) {
  const [x, y] = [across, up].map(field => numbers(field.name));
  const first = paretoFront(rows, across, up);
  const corners = first.filter((row, place) => y[row] !== y[first[place - 1]]);
  const look = {...POSITION, stroke: {value: INK}, strokeWidth: {value: 1.2}};
  const choices = rows.filter(isChoice);
  const cross = {...look, shape: {value: 'cross'}, fill: {value: 'white'}, size: {value: 260}};
  const placesOf = (/** @type {Row[]} */ own) => own.map(row => ({x: x[row], y: y[row]}));
  const names = ['Pareto front', ...choices.length > 0 ? ['the choice'] : []];
  return {
    first: [...choices, ...first],
    data: [{name: 'front', values: placesOf(corners)}, {name: 'choices', values: placesOf(choices)}],
    marks: [
      mark('line', 'steps', 'front', {...look, interpolate: {value: 'step-after'}}),
      mark('symbol', 'rings', 'front', {...look, size: {value: 130}}),
      mark('symbol', 'choice', 'choices', cross),
    ],
    scales: [{name: 'ring', type: 'ordinal', domain: names, range: ['circle', 'cross']}],
    legends: [{shape: 'ring', symbolStrokeColor: INK, symbolStrokeWidth: 1.2}],
  };
}

/** @param {Element} parent @param {Filtered} selection */
export function drawFronts(parent, {sound}) {
  const changing = goals.filter(field => varies(measured(sound, field.name), field.name));
  if (changing.length < 2) return;
  const named = (/** @type {string} */ name) => changing.find(field => field.name === name);
  const up = named(chosen('fronts.figure')) ?? named(TIME) ?? changing[0];
  const larger = changing.filter(field => field.goal === 'most').map(field => field.title);
  addNote(
      parent,
      `No point beats a ringed one on both counts. Less is better${
          larger.length > 0 ? `, but for ${larger.join(' and ')}` : ''}.`);
  if (isSearch) addNote(parent, `Designs that take over ${MOST_OVER_CHOICE} times as long as the choice are left out.`);
  addMenu(addControls(parent), 'figure', 'fronts.figure', changing.map(({name}) => [name, nameOf(name)]), up.name);
  const plots = add(parent, 'div', {className: isSearch ? 'plots wide' : 'plots'});
  const others = changing.filter(({name}) => name !== up.name && !(SPEEDS.includes(name) && SPEEDS.includes(up.name)));
  const budgets = others.filter(({name}) => BUDGETS.includes(name));
  // A search gives each of its systems a front, since the smallest would beat the others.
  const bySystem = isSearch && axes.includes('system');
  const systemOf = (/** @type {Row} */ row) => (bySystem ? texts('system')[row] : '');
  for (const [system, all] of groupBy(sound, systemOf)) {
    const choice = allRows.find(row => isChoice(row) && systemOf(row) === system);
    const time = numbers(TIME);
    const own = choice === undefined ? all : all.filter(row => time[row] <= MOST_OVER_CHOICE * time[choice]);
    for (const across of isSearch && budgets.length > 0 ? budgets : others) {
      const rows = measured(measured(own, across.name), up.name);
      const subtitle = bySystem ? `system ${system}: ${texts('system.description')[all[0]]}` : '';
      const cloud = {rows, across: across.name, up: up.name, subtitle, overlay: () => frontOverlay(rows, across, up)};
      if (rows.length > 0) addScatter(plots, bySystem ? `fronts.${system}` : 'fronts', cloud);
    }
  }
}
