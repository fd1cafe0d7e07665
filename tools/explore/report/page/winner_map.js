// Where each method wins: which axes make the map's sides and panels, and how to read it.

import {axes, axisOf, placesOf, report, varies} from 'page/data.js';
import {designAxes, isContest, methodAxes} from 'page/duels.js';
import {add, addControls, addMenu, addNote} from 'page/elements.js';
import {heldPlace} from 'page/filters.js';
import {distinct} from 'page/lists.js';
import {addPanel, isNumbered, MOST_NUMBERED, sideOf} from 'page/map_panel.js';
import {choose, chosen} from 'page/view.js';

const MOST_PANELS = 6;

/**
 * Axes that move together need one side between them, if one of them tells their values apart.
 * @param {Row[]} rows @param {string[]} group
 */
function sideAxes(rows, group) {
  const changing = group.filter(axis => designAxes.includes(axis) && varies(rows, axis));
  if (changing.length < 2) return changing;
  const places = changing.map(axis => axisOf(axis).places);
  const count = distinct(rows.map(row => places.map(own => own[row]).join())).length;
  const telling = changing.find(axis => placesOf(rows, axis).length === count);
  return telling ? [telling] : changing;
}

/** @param {boolean} numbered @param {boolean} hidesAxes */
function readingNote(numbered, hidesAxes) {
  const sentences = [];
  if (methodAxes.length === 0) {
    sentences.push('No design has two methods. To see by how much one wins, make method.solver an axis.');
  } else if (numbered) {
    sentences.push('A number is the second fastest method\'s latency over the fastest one\'s.');
    sentences.push('"only" marks the one method that works within the limits.');
  } else {
    sentences.push(`With more than ${MOST_NUMBERED} values along a side, the cells are too small for their ratios.`);
  }
  if (hidesAxes) sentences.push('Over the other axes, a cell sums up the designs that have a verdict, by the median.');
  return [...sentences, 'Point at a cell for its times and reasons.'].join(' ');
}

/**
 * Why there is no map.
 * @param {Duel[]} duels
 */
function absenceNote(duels) {
  const held = methodAxes.find(axis => heldPlace(axis) >= 0);
  if (duels.every(duel => duel.ranking.length === 0))
    return 'No point here works within the filters, so no method wins.';
  if (held) return `The filter holds ${held} at one value. Set it to "all" to see the methods against each other.`;
  const named = ['method.solver', 'method.name'].find(axis => axes.includes(axis));
  return named ? `Every finished point here has the same ${named}.` :
                 'One method ran. To map the solvers against each other, make method.solver an axis.';
}

/** @param {Element} parent @param {Filtered} selection @param {Duel[]} duels */
export function drawWinners(parent, {held}, duels) {
  if (report.verdict !== undefined || report.rows < 2 || duels.length === 0) return;
  if (!isContest(duels)) {
    addNote(parent, absenceNote(duels));
    return;
  }
  const free = report.dimensions.flatMap(group => sideAxes(held, group));
  const [x, y, ...rest] =
      distinct([chosen('winners.across'), chosen('winners.up'), ...free].filter(axis => free.includes(axis)));
  const panelAxis = rest.find(axis => placesOf(held, axis).length <= MOST_PANELS);
  const [across, up] = [sideOf(held, x), sideOf(held, y)];

  addNote(parent, readingNote(isNumbered(across, up), rest.length > (panelAxis ? 1 : 0)));
  if (y !== undefined) {
    const controls = addControls(parent);
    const choices = free.map(axis => [axis, axis]);
    addMenu(
        controls, 'across', 'winners.across', choices, x,
        own => choose({'winners.across': own, 'winners.up': own === y ? x : y}));
    addMenu(
        controls, 'up', 'winners.up', choices, y,
        own => choose({'winners.up': own, 'winners.across': own === x ? y : x}));
  }
  const plots = add(parent, 'div', {
    className: `plots ${
        across.places.length > 10                  ? 'whole' :
            across.places.length > 6 || !panelAxis ? 'wide' :
                                                     ''}`
  });
  if (panelAxis === undefined) {
    addPanel(plots, 'the fastest method', duels, across, up);
    return;
  }
  const {places, short} = axisOf(panelAxis);
  for (const place of placesOf(held, panelAxis)) {
    addPanel(
        plots, `the fastest method at ${panelAxis} = ${short[place]}`,
        duels.filter(duel => places[duel.rows[0]] === place), across, up);
  }
}
