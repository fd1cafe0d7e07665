// The points that no other beats on both of two figures.

import {goals, LATENCY, measured, nameOf, numbers, varies} from 'page/data.js';
import {add, addControls, addMenu, addNote} from 'page/elements.js';
import {INK, mark} from 'page/plot.js';
import {addScatter, POSITION} from 'page/scatter.js';
import {chosen} from 'page/view.js';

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
  return {
    first,
    data: [{name: 'front', values: corners.map(row => ({x: x[row], y: y[row]}))}],
    marks: [
      mark('line', 'steps', 'front', {...look, interpolate: {value: 'step-after'}}),
      mark('symbol', 'rings', 'front', {...look, size: {value: 130}}),
    ],
    scales: [{name: 'ring', type: 'ordinal', domain: ['Pareto front'], range: [INK]}],
    legends: [{stroke: 'ring', symbolType: 'circle', symbolStrokeWidth: 1.2}],
  };
}

/** @param {Element} parent @param {Filtered} selection */
export function drawFronts(parent, {sound}) {
  const changing = goals.filter(field => varies(measured(sound, field.name), field.name));
  if (changing.length < 2) return;
  const named = (/** @type {string} */ name) => changing.find(field => field.name === name);
  const up = named(chosen('fronts.figure')) ?? named(LATENCY) ?? changing[0];
  const larger = changing.filter(field => field.goal === 'most').map(field => field.title);
  addNote(
      parent,
      `No point beats a ringed one on both counts. Less is better${
          larger.length > 0 ? `, but for ${larger.join(' and ')}` : ''}.`);
  addMenu(addControls(parent), 'figure', 'fronts.figure', changing.map(({name}) => [name, nameOf(name)]), up.name);
  const plots = add(parent, 'div', {className: 'plots'});
  for (const across of changing.filter(field => field !== up)) {
    const rows = measured(measured(sound, across.name), up.name);
    const overlay = () => frontOverlay(rows, across, up);
    if (rows.length > 0) addScatter(plots, 'fronts', {rows, across: across.name, up: up.name, overlay});
  }
}
