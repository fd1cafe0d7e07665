// How busy one run keeps the links and the units of each node: a heat map for each plane of the torus.

import {report} from 'page/data.js';
import {add, addControls, addMenu, addNote} from 'page/elements.js';
import {greatest, upTo} from 'page/lists.js';
import {addPlot, itemMark, mark} from 'page/plot.js';
import {chosen} from 'page/view.js';
import {percent} from 'page/words.js';

const GAP = {
  x: 12,
  y: 24
};
const LARGEST_CELL = 36;

/**
 * As many planes in a line as leave their cells readable.
 * @param {number[]} torus @param {number} width
 */
function layoutOf([nx, ny, nz], width) {
  const lines = Math.ceil(nz / Math.max(1, Math.floor((width + GAP.x) / (Math.max(9 * nx, 40) + GAP.x))));
  const columns = Math.ceil(nz / lines);
  const cell = Math.max(2, Math.min(LARGEST_CELL, Math.floor(((width + GAP.x) / columns - GAP.x) / nx)));
  const step = {x: nx * cell + GAP.x, y: ny * cell + GAP.y};
  return {columns, cell, step, width: columns * step.x - GAP.x, height: lines * step.y};
}

/** @param {Item[]} items @param {number[]} torus @param {string} meaning @param {number} frame */
function specOf(items, torus, meaning, frame) {
  const {columns, cell, step, width, height} = layoutOf(torus, frame - 16);
  const left = `datum.z % ${columns} * ${step.x}`;
  const top = `floor(datum.z / ${columns}) * ${step.y} + ${GAP.y - 6}`;
  const side = {value: cell > 5 ? cell - 1 : cell};
  const nodes = itemMark('rect', 'nodes', {
    x: {signal: `${left} + datum.x * ${cell}`},
    y: {signal: `${top} + (${torus[1] - 1} - datum.y) * ${cell}`},
    width: side,
    height: side,
    fill: {scale: 'colour', field: 'share'},
  });
  const names = mark('text', 'names', 'planes', {x: {signal: left}, y: {signal: `${top} - 4`}, text: {field: 'name'}});
  const domain = {data: 'items', field: 'share'};
  return {
    items,
    width,
    height,
    data: [{name: 'planes', values: upTo(torus[2]).map(z => ({z, name: `z = ${z}`}))}],
    scales: [{name: 'colour', type: 'linear', domain, zero: true, range: {scheme: 'viridis'}, reverse: true}],
    legends: [{fill: 'colour', title: meaning, format: '.1~%', tickCount: 4, titleLimit: 340, gradientLength: 240}],
    marks: [nodes, names],
  };
}

/** @param {Element} parent @param {number[]} torus @param {'link' | 'unit'} noun @param {Load[]} loads */
function addLoad(parent, torus, noun, loads) {
  const box = add(parent, 'div');
  if (loads.length === 0) {
    addNote(box, `This run uses no ${noun}.`);
    return;
  }
  const setting = `loads.${noun}`;
  const one = loads.find(load => load.name === chosen(setting));
  addMenu(
      addControls(box), noun, setting, [['', 'the busiest of each node'], ...loads.map(({name}) => [name, name])],
      one?.name ?? '');
  const [nx, ny, nz] = torus;
  const items = upTo(nx * ny * nz).map(node => {
    const [x, y, z] = [node % nx, Math.floor(node / nx) % ny, Math.floor(node / (nx * ny))];
    return {
      x,
      y,
      z,
      share: greatest((one ? [one] : loads).map(load => load.shares[node])),
      tell:
          () => [`node (${x}, ${y}, ${z})`, ...loads.map(load => `${load.name} ${noun}: ${percent(load.shares[node])}`)]
    };
  });
  const most = greatest(items.map(item => item.share));
  const title = `load of each node's ${one?.name ?? 'busiest'} ${noun}: at most ${percent(most)}`;
  const meaning = `share of the time ${noun === 'link' ? 'in which it sends' : 'with a task under way'}`;
  addPlot(box, {title, height: 200}, frame => specOf(items, torus, meaning, frame));
}

/** @param {Element} parent */
export function drawLoads(parent) {
  if (report.run === undefined) return;
  addNote(parent, 'A cell is a node, with x to the right and y upwards. A link counts for the node that it leaves.');
  const plots = add(parent, 'div', {className: 'plots wide'});
  addLoad(plots, report.run.torus, 'link', report.run.links);
  addLoad(plots, report.run.torus, 'unit', report.run.units);
}
