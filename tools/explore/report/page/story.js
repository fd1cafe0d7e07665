// All about one point, or two side by side: why it took its time, its figures, and how to run it again.

import {addParts, CAUSES, PHASES, sharesOf} from 'page/bars.js';
import {axes, byLatency, cellAt, fieldOf, figures, isChoice, isSound, labelOf, numberAt, partsOf, placeLines, report, texts, timeWords, titleOf} from 'page/data.js';
import {add, addControls, addCopyable, addNote, breakable} from 'page/elements.js';
import {bare, commandText, configText, hasResult, tomlOf} from 'page/settings.js';
import {addressOf, choose, chosen, chosenRow} from 'page/view.js';
import {percent, shown, toldApart} from 'page/words.js';

const QUEUES = 'timing.queueing_ns';
/** Figures that are nearer than this differ only by rounding in double. */
const ROUNDING = 1e-8;
const NAMES = ['A', 'B'];

/** @param {Row} row */
function whySentences(row) {
  const largest = (/** @type {string} */ prefix) =>
      sharesOf(row, prefix).filter(({value}) => value > 0).sort((a, b) => b.value - a.value);
  const [[phase], [cause, next], [queue]] = [PHASES, CAUSES, QUEUES].map(largest);
  const [bound] = largest('timing.lower_bound_ns');
  const [busiest] = partsOf('utilization')
                        .filter(name => numberAt(row, name) > 0)
                        .sort((a, b) => numberAt(row, b) - numberAt(row, a));
  const unit = busiest?.split('.')[1];
  return [
    `It takes ${timeWords(row)} by ${texts('method')[row]}.`,
    cause &&
        `Its critical path is ${percent(cause.share)} ${cause.part}${
            next ? ` and ${percent(next.share)} ${next.part}` : ''}.`,
    queue && `Of the queueing on it, ${percent(queue.share)} is a wait for ${queue.part}.`,
    phase && `The longest phase is ${phase.part}, with ${percent(phase.share)}.`,
    bound && `By ${bound.part} alone, its program needs ${shown(bound.value)} ns.`,
    busiest &&
        `The busiest part, ${unit === 'link' ? 'a link' : `one node's ${unit} unit`}, works ${
            percent(numberAt(row, busiest))} of the time.`,
  ].filter(Boolean)
      .join(' ');
}

/** @param {Element} parent @param {Row} row @param {string} name */
function addIntroduction(parent, row, name) {
  const box = add(parent, 'div');
  if (report.rows > 1) add(box, 'h3', {}, (name ? `${name}: ` : '') + placeLines(row).join(', '));
  const reason = texts('reason')[row];
  if (reason)
    add(box, 'p', {className: isSound(row) ? 'warned' : 'unsound'},
        `${isSound(row) ? 'warning' : texts('status')[row]}: ${reason}`);
  if (hasResult(row)) add(box, 'p', {}, whySentences(row));
}

/**
 * Each line is a name and its cells.
 * @param {Element} parent @param {string} id @param {string[]} headings @param {string[][]} lines
 */
function addList(parent, id, headings, lines) {
  const table = add(parent, 'table', {id, className: 'list'});
  const head = add(add(table, 'thead'), 'tr');
  for (const text of headings) add(head, 'th', {scope: 'col'}, text);
  const body = add(table, 'tbody');
  for (const [name, ...cells] of lines) {
    const line = add(body, 'tr');
    const isField = id !== 'keys';
    add(line, 'th', {scope: 'row', title: fieldOf(name)?.meaning ?? ''}, ...breakable(isField ? titleOf(name) : name));
    for (const cell of cells) add(line, 'td', {className: cell.length > 20 ? 'long' : ''}, cell);
  }
}

/** @param {number} ratio */
function changeText(ratio) {
  if (!(ratio > 0 && ratio < Infinity)) return '';
  if (ratio >= 2 || ratio <= 0.5) return ratio > 1 ? `× ${shown(ratio, 3)}` : `÷ ${shown(1 / ratio, 3)}`;
  return `${ratio < 1 ? '−' : '+'}${percent(Math.abs(ratio - 1))}`;
}

/**
 * With two rows, the fields that differ, and by how much.
 * @param {Row[]} rows @param {Field[]} fields
 */
function fieldLines(rows, fields) {
  return fields.flatMap(({name}) => {
    const cells = rows.map(row => cellAt(row, name));
    if (rows.length === 1) return cells[0] === null ? [] : [[name, shown(cells[0])]];
    const ratio = numberAt(rows[1], name) / numberAt(rows[0], name);
    const isSame = cells[0] === cells[1] || Math.abs(ratio - 1) < ROUNDING;
    return isSame ? [] : [[name, ...toldApart(cells), changeText(ratio)]];
  });
}

/**
 * The axes that are no keys, then the keys. A point without a result has only the keys that it was given.
 * @param {Row[]} rows
 */
function differingKeys(rows) {
  const isKey = (/** @type {string} */ name) => rows.every(row => tomlOf(row, name) !== '');
  return [
    ...axes.filter(axis => !isKey(axis)).map(axis => [axis, ...rows.map(row => labelOf(row, axis))]),
    ...report.keys.map(({name}) => name).filter(isKey).map(name => [name, ...rows.map(row => bare(tomlOf(row, name)))]),
  ].filter(([, a, b]) => a !== b);
}

/** @param {Element} parent @param {Row[]} rows */
function addLists(parent, rows) {
  const columns = add(parent, 'div', {className: 'pair'});
  const isPair = rows.length > 1;
  const headings = isPair ? ['Figures that differ', ...NAMES, 'B against A'] : ['Figure', 'Value'];
  if (isPair) addList(add(columns, 'div'), 'keys', ['Keys that differ', ...NAMES], differingKeys(rows));
  if (rows.some(hasResult)) {
    const box = add(columns, 'div');
    addList(box, 'figures', headings, fieldLines(rows, figures));
    const more = add(box, 'details');
    add(more, 'summary', {}, 'More figures');
    addList(more, 'more-figures', headings, fieldLines(rows, report.fields.filter(field => field.title === '')));
  }
  return columns;
}

/** @param {Element} parent @param {Row} row @param {string} suffix */
function addRecipe(parent, row, suffix) {
  const box = add(parent, 'div');
  if (!cellAt(row, 'has_settings')) {
    addNote(box, 'This folder keeps no settings for a point without a result: take them from the sweep file.');
    return;
  }
  addCopyable(box, `Command${suffix}`, commandText(row)).classList.add('command');
  addCopyable(box, `Config${suffix}`, configText(row)).classList.add('config');
}

/** @param {Element} parent @param {Row} row @param {Row | undefined} held */
function addHolding(parent, row, held) {
  const controls = addControls(parent);
  const onclick = () => choose(held === undefined ? {point: addressOf(row), beside: addressOf(row)} : {beside: ''});
  add(controls, 'button', {id: 'hold', onclick}, held === undefined ? 'Compare with another point' : 'Stop comparing');
  if (held === row) add(controls, 'span', {role: 'status'}, 'This is A. Now choose B, in a plot or in the table.');
}

/** @param {Element} parent @param {Filtered} selection */
export function drawStory(parent, selection) {
  const asked = chosenRow('point');
  const row = asked ?? selection.rows.find(isChoice) ?? byLatency(selection.sound)[0] ?? selection.rows[0];
  if (row === undefined) return;
  const held = chosenRow('beside');
  const rows = held === undefined || held === row ? [row] : [held, row];
  const names = rows.length > 1 ? NAMES : [''];
  if (report.rows > 1) {
    if (asked === undefined) {
      const which = isChoice(row) ? 'design that the search chose' :
                                    `${isSound(row) ? 'fastest' : 'first'} point that the filters leave`;
      addNote(
          parent,
          `${chosen('point') ? 'The address names a point that this page does not have. ' : ''}This is the ${which}. ` +
              'Choose another in a plot or in the table.');
    } else if (rows.some(own => !selection.rows.includes(own))) {
      addNote(parent, `The filters leave out ${rows.length > 1 ? 'a point that is shown here' : 'this point'}.`);
    }
    addHolding(parent, row, held);
  }

  const introductions = add(parent, 'div', {className: rows.length > 1 ? 'pair' : ''});
  rows.forEach((own, index) => addIntroduction(introductions, own, names[index]));
  const plots = add(parent, 'div', {className: 'plots'});
  addParts(plots, 'latency by cause, along the critical path', CAUSES, rows, names);
  addParts(plots, 'latency by phase', PHASES, rows, names);
  addParts(plots, 'area of a node by part', 'cost.area_mm2_by_part', rows, names);
  addParts(plots, 'energy of the machine by part', 'power.microjoules_by_part', rows, names);
  addParts(plots, 'logic of a node by part', 'cost.gates_by_block', rows, names);
  const lists = addLists(parent, rows);
  const recipes = rows.length > 1 ? add(parent, 'div', {className: 'pair'}) : lists;
  rows.forEach((own, index) => addRecipe(recipes, own, names[index] && ` of ${names[index]}`));
}
