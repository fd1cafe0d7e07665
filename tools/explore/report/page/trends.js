// A figure against each axis.

import {axes, axisOf, figures, isSearch, measured, nameOf, texts, TIME, varies} from 'page/data.js';
import {add, addControls, addMenu, addNote} from 'page/elements.js';
import {groupBy, median} from 'page/lists.js';
import {mark} from 'page/plot.js';
import {addScatter, POSITION} from 'page/scatter.js';
import {chosen} from 'page/view.js';

/** @typedef {import('page/scatter.js').Side} Side */

/** @param {Row[]} rows @param {string} axis @param {Side} x @param {Side} y */
function mediansOverlay(rows, axis, x, y) {
  const methods = texts('method');
  const values = [];
  for (const [method, own] of groupBy(rows, row => methods[row])) {
    for (const [at, column] of groupBy(own, row => x.at[row])) {
      values.push({method, x: at, y: median(column.map(row => y.at[row]))});
    }
  }
  const look = {...POSITION, stroke: {scale: 'colour', field: 'method'}, strokeWidth: {value: 2}};
  const facet = {name: 'own', data: 'medians', groupby: 'method'};
  const lines = {type: 'group', from: {facet}, marks: [mark('line', 'line', 'own', look)]};
  const dashes = mark('symbol', 'dashes', 'medians', {...look, shape: {value: 'stroke'}, size: {value: 700}});
  // A line between words would claim an order that they lack. Triples such as 8x8x8 have one.
  const ordered = axisOf(axis).numeric || axisOf(axis).labels.every(label => /^[\d.x]+$/.test(label));
  return {data: [{name: 'medians', values: values.sort((a, b) => a.x - b.x)}], marks: [ordered ? lines : dashes]};
}

/** @param {Element} parent @param {Filtered} selection */
export function drawTrends(parent, {sound}) {
  const changing = axes.filter(axis => varies(sound, axis));
  const known = figures.map(field => field.name).filter(name => measured(sound, name).length > 0);
  if (changing.length === 0 || isSearch) return;
  const figure = known.find(name => name === chosen('trends.figure')) ?? TIME;
  addNote(parent, 'A line is the median over the other axes. Choose a dot to open its point, or drag a box to zoom.');
  addMenu(addControls(parent), 'figure', 'trends.figure', known.map(name => [name, nameOf(name)]), figure);
  const plots = add(parent, 'div', {className: 'plots'});
  const rows = measured(sound, figure);
  for (const axis of changing) {
    addScatter(plots, 'trends', {rows, across: axis, up: figure, overlay: (x, y) => mediansOverlay(rows, axis, x, y)});
  }
}
