// One panel of the map of winners: a cell for each pair of values of two axes.

import {axisOf, isSound, placesOf, texts, titleOf} from 'page/data.js';
import {ratioOf, tallyOf, timesOf, verdictOf, winnerOf} from 'page/duels.js';
import {distinct, greatest, groupBy, median} from 'page/lists.js';
import {addPlot, colourKey, colourOf, INK, itemMark, mark} from 'page/plot.js';
import {counted} from 'page/words.js';

/** Up to this many values along each side, cells keep room for their numbers, and the map scrolls if it must. */
export const MOST_NUMBERED = 32;
const LETTER = 6.2;
const NUMBERED_CELL = {
  width: 42,
  height: 26
};
const MIXED = 'depends on the other axes';
const ABSENT = 'no point here';
const FILLS = {
  close: '#c9cfd6',
  open: '#fff3c4',
  none: '#3b4148'
};
const SIGNS = {
  wins: 'only',
  open: '?',
  none: '–',
  alone: '',
  close: ''
};
const LIGHT_FILLS = [FILLS.close, FILLS.open, 'white', '#f0e442', '#e69f00', '#56b4e9', '#cc79a7'];

/** @param {Duel} duel */
function duelLines(duel) {
  const refusals =
      duel.rows.filter(row => !isSound(row)).map(row => `${texts('status')[row]}: ${texts('reason')[row]}`);
  const breaksLimit =
      duel.rows.some(row => isSound(row) && !duel.ranking.some(best => texts('method')[best] === texts('method')[row]));
  return [
    ...timesOf(duel),
    ...(duel.missing > 0 ? [`${counted(duel.missing, 'rival')}: not drawn, not finished or failed`] : []),
    ...(breaksLimit ? ['a method is outside the limits'] : []),
    ...distinct(refusals).slice(0, 3),
  ];
}

/** @param {number} ratio @param {boolean} isClose */
function ratioText(ratio, isClose) {
  // Cut and not rounded, so that a ratio that is too close to call never reads 1.10.
  if (isClose) return (Math.floor(100 * ratio) / 100).toFixed(2);
  return ratio < 100 ? ratio.toPrecision(3) : ratio.toFixed();
}

/**
 * Over several designs, those with a verdict decide.
 * @param {Duel[]} duels
 */
function cellOf(duels) {
  if (duels.length === 0)
    return {verdict: ABSENT, fill: 'white', text: '', lines: () => ['not drawn, not finished, or filtered out']};
  const settled = duels.filter(duel => duel.outcome !== 'open' && duel.outcome !== 'none');
  const deciding = settled.length > 0 ? settled : [duels.find(duel => duel.outcome === 'open') ?? duels[0]];
  const [first] = deciding;
  const lines = () => (duels.length === 1 ? duelLines(first) : tallyOf(duels));
  const row = duels.length === 1 ? first.ranking[0] ?? first.rows[0] : undefined;
  if (deciding.some(duel => verdictOf(duel) !== verdictOf(first)))
    return {verdict: MIXED, fill: '#f0e442', text: '', lines};
  const ratios = settled.map(ratioOf).filter(ratio => ratio >= 1);
  const text = ratios.length > 0 ? `${ratioText(median(ratios), first.outcome === 'close')}×` : SIGNS[first.outcome];
  const fill = first.outcome === 'wins' || first.outcome === 'alone' ? colourOf(winnerOf(first)) : FILLS[first.outcome];
  return {verdict: verdictOf(first), fill, text, lines, row};
}

/** @typedef {{axis?: string, places: number[], labels: string[]}} MapSide One without an axis has a single place. */

/** @param {Row[]} rows @param {string | undefined} axis @returns {MapSide} */
export function sideOf(rows, axis) {
  if (axis === undefined) return {places: [0], labels: ['']};
  const places = placesOf(rows, axis);
  return {axis, places, labels: places.map(place => axisOf(axis).short[place])};
}

/** @param {Duel[]} duels @param {MapSide} across @param {MapSide} up */
function cellsOf(duels, across, up) {
  const [xs, ys] = [across, up].map(({axis}) => (axis ? axisOf(axis).places : []));
  const byCell = groupBy(duels, ({rows: [row]}) => `${xs[row] ?? 0} ${ys[row] ?? 0}`);
  const placeLine = (/** @type {MapSide} */ {axis}, /** @type {number} */ place) =>
      (axis ? [`${axis} = ${axisOf(axis).labels[place]}`] : []);
  return up.places.flatMap((y, line) => across.places.map((x, column) => {
    const cell = cellOf(byCell.get(`${x} ${y}`) ?? []);
    return {
      ...cell,
      x: across.labels[column],
      y: up.labels[line],
      edge: cell.fill === 'white' ? FILLS.close : null,
      ink: LIGHT_FILLS.includes(cell.fill) ? INK : 'white',
      tell: () => [cell.verdict, ...placeLine(across, x), ...placeLine(up, y), ...cell.lines()]
    };
  }));
}

/** @param {MapSide} across @param {MapSide} up */
export const isNumbered = (across, up) => Math.max(across.places.length, up.places.length) <= MOST_NUMBERED;

/** @param {MapSide} side */
const labelWidth = side => LETTER * greatest(side.labels.map(label => label.length));

/** @param {boolean} numbered */
function marksOf(numbered) {
  const [x, y] = ['x', 'y'].map(side => ({scale: side, field: side}));
  const [width, height] = ['x', 'y'].map(scale => ({scale, band: 1, offset: numbered ? -2 : 0.5}));
  const cells = itemMark('rect', 'cells', {x, y, width, height, fill: {field: 'fill'}});
  const ratios = mark('text', 'ratios', 'items', {
    x: {...x, band: 0.5, offset: -1},
    y: {...y, band: 0.5},
    align: {value: 'center'},
    baseline: {value: 'middle'},
    text: {field: 'text'},
    fill: {field: 'ink'},
    fontSize: {value: 12},
  });
  return numbered ? [cells, ratios] : [cells];
}

/** @param {Duel[]} duels @param {MapSide} across @param {MapSide} up @param {number} height @param {number} frame */
function specOf(duels, across, up, height, frame) {
  const items = cellsOf(duels, across, up);
  const numbered = isNumbered(across, up);
  const room = frame - 48 - labelWidth(up);
  const columns = across.places.length;
  const width = numbered ? columns * Math.max(NUMBERED_CELL.width, Math.min(110, room / columns)) : room;
  const fills = new Map(items.map(({verdict, fill}) => [verdict, fill]));
  const verdicts = [...fills.keys()].sort();
  const key = colourKey(verdicts, verdicts.map(verdict => fills.get(verdict) ?? ''), Math.max(width, room));

  const look =
      {domain: false, ticks: false, labelPadding: 5, labelLimit: 220, labelOverlap: !numbered, labelSeparation: 6};
  const slant = numbered && labelWidth(across) + 4 > width / columns ? {labelAngle: -35, labelAlign: 'right'} : {};
  const axes = [];
  if (across.axis) axes.push({scale: 'x', orient: 'bottom', title: titleOf(across.axis), ...look, ...slant});
  if (up.axis) axes.push({scale: 'y', orient: 'left', title: titleOf(up.axis), ...look});
  const scales = [
    {name: 'x', type: 'band', domain: across.labels, range: 'width'},
    {name: 'y', type: 'band', domain: up.labels, range: 'height', reverse: true},
    key.scale,
  ];
  return {items, width, height, scales, axes, legends: [key.legend], marks: marksOf(numbered)};
}

/** @param {Element} parent @param {string} title @param {Duel[]} duels @param {MapSide} across @param {MapSide} up */
export function addPanel(parent, title, duels, across, up) {
  const lines = up.places.length;
  const height = isNumbered(across, up) ? lines * Math.max(NUMBERED_CELL.height, Math.min(44, 240 / lines)) :
                                          Math.min(360, 44 * lines);
  addPlot(parent, {title, height: height + 110}, frame => specOf(duels, across, up, height, frame));
}
