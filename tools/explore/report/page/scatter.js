// A cloud of points for each method, on two scales that a reader can zoom.

import {axisOf, fieldOf, figureLine, isSearch, nameOf, numbers, placeLines, placesOf, texts, titleOf} from 'page/data.js';
import {distinct, greatest, least} from 'page/lists.js';
import {addPlot, colourKey, colourOf, INK, itemMark} from 'page/plot.js';
import {chosen} from 'page/view.js';

const HEIGHT = 220;
/** Along each side. Dots of one method in one of these bins would hide each other. */
const BINS = 80;
const CROWD = 300;

/**
 * @typedef {object} Side
 * @property {number[]} at Each row's coordinate.
 * @property {boolean} log
 * @property {number[]} domain
 * @property {object} axis
 */

/**
 * What else a plot draws. No other row may hide one of `first`.
 * @typedef {{first?: Row[], data: object[], marks: object[], scales?: object[], legends?: object[]}} Overlay
 * @typedef {{rows: Row[], across: string, up: string, subtitle?: string, overlay: (x: Side, y: Side) => Overlay}} Cloud
 */

/**
 * 1, 2 and 5 times the powers of ten, or only the powers if those are many.
 * @param {number[]} domain
 */
function roundTicks([low, high]) {
  const ticks = [];
  for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; ++power) {
    ticks.push(...(high / low > 1000 ? [1] : [1, 2, 5]).map(multiple => Number(`${multiple}e${power}`)));
  }
  return ticks.filter(tick => tick >= low && tick <= high);
}

/**
 * Logarithmic if the values span more than a factor of ten.
 * @param {Row[]} rows @param {string} name @param {number[]} zoom @returns {Side}
 */
function sideOf(rows, name, zoom) {
  const isAxis = fieldOf(name) === undefined;
  const places = isAxis ? placesOf(rows, name) : [];
  if (isAxis && !axisOf(name).numeric) {
    const labels = places.map(place => axisOf(name).short[place]);
    const positions = new Map(places.map((place, position) => [place, position]));
    return {
      at: axisOf(name).places.map(place => positions.get(place) ?? NaN),
      log: false,
      domain: zoom.length > 0 ? zoom : [-0.5, places.length - 0.5],
      axis: labelledAxis([...positions.values()], labels)
    };
  }
  const at = numbers(name);
  const values = rows.map(row => at[row]);
  const [low, high] = zoom.length > 0 ? zoom : [least(values), greatest(values)];
  const log = low > 0 && high > 10 * low;
  const margin = log ? (high / low) ** 0.05 : 0.05 * (high - low || Math.abs(high) || 1);
  // A figure starts from zero, so that a small difference looks small. A search's points all lie near its budget.
  const whole = log      ? [low / margin, high * margin] :
      isAxis || isSearch ? [low - margin, high + margin] :
                           [Math.min(0, low), 1.05 * high || 1];
  const domain = zoom.length > 0 ? zoom : whole;
  if (isAxis && places.length <= 12 && zoom.length === 0) {
    const axis = axisOf(name);
    return {
      at,
      log,
      domain,
      axis: labelledAxis(places.map(place => Number(axis.values[place])), places.map(place => axis.labels[place]))
    };
  }
  const format = high >= 1e5 ? '.6~s' : high < 0.1 ? '.5~e' : '.6~r';
  const text = {signal: `datum.value === 0 ? '0' : format(datum.value, '${format}')`};
  return {
    at,
    log,
    domain,
    axis: {...(log ? {values: roundTicks(domain)} : {tickCount: 5}), encode: {labels: {update: {text}}}}
  };
}

/** @param {number[]} values @param {string[]} labels */
function labelledAxis(values, labels) {
  const slanted = labels.join('  ').length > 44;
  return {values, labels, labelLimit: 220, ...(slanted ? {labelAngle: -35, labelAlign: 'right'} : {})};
}

/**
 * Vega's scale and axis for a side. Labels go in by a scale of their own, and so never into an expression.
 * @param {'x' | 'y'} name @param {Side} side @param {string} title
 */
function guidesOf(name, {log, domain, axis}, title) {
  const {labels, ...rest} = /** @type {{labels?: string[], values?: number[]}} */ (axis);
  const text = {scale: `${name}Label`, field: 'value'};
  return {
    scales: [
      {name, type: log ? 'log' : 'linear', domain, zero: false, range: name === 'x' ? 'width' : 'height'},
      ...(labels ? [{name: text.scale, type: 'ordinal', domain: rest.values, range: labels}] : []),
    ],
    axis: {
      scale: name,
      orient: name === 'x' ? 'bottom' : 'left',
      title,
      grid: true,
      labelOverlap: 'greedy',
      labelSeparation: 3,
      ...rest,
      ...(labels ? {encode: {labels: {update: {text}}}} : {})
    },
  };
}

/**
 * Where a row lies along a side, from 0 to 1 if it is in sight.
 * @param {Side} side
 */
function shareAlong({at, log, domain}) {
  const stretch = log ? Math.log : Number;
  const [low, high] = domain.map(end => stretch(end));
  return (/** @type {Row} */ row) => (stretch(at[row]) - low) / (high - low);
}

/**
 * The rows in sight, and of a crowd only those that no other hides.
 * @param {Row[]} rows @param {Side} x @param {Side} y
 */
function visible(rows, x, y) {
  const [across, up, method] = [shareAlong(x), shareAlong(y), axisOf('method').places];
  const taken = new Set();
  return rows.filter(row => {
    const [u, v] = [across(row), up(row)];
    if (!(u >= 0 && u <= 1 && v >= 0 && v <= 1)) return false;
    const bin = (method[row] * (BINS + 1) + Math.round(u * BINS)) * (BINS + 1) + Math.round(v * BINS);
    return rows.length <= CROWD || (!taken.has(bin) && taken.add(bin));
  });
}

const IS_BOX = 'to && abs(to[0] - from[0]) > 6 && abs(to[1] - from[1]) > 6';
const CORNERS = `[invert('x', min(from[0], to[0])), invert('x', max(from[0], to[0])),
                  invert('y', max(from[1], to[1])), invert('y', min(from[1], to[1]))]`;
const PRESS = 'mousedown!';
const DRAG = '[mousedown, window:mouseup] > window:mousemove!';
const RELEASE = 'window:mouseup';

/** @param {string} name @param {Record<string, string>} updates By event. */
const signalOf = (name, updates) => ({name, on: Object.entries(updates).map(([events, update]) => ({events, update}))});

/** Dragging a box sets `zoomed` to its corners. */
const BRUSH_SIGNALS = [
  signalOf('from', {[PRESS]: 'xy()'}),
  signalOf('to', {[PRESS]: 'null', [DRAG]: '[clamp(x(), 0, width), clamp(y(), 0, height)]'}),
  signalOf('dragging', {[PRESS]: 'true', [RELEASE]: 'false'}),
  signalOf('zoomed', {[RELEASE]: `${IS_BOX} ? ${CORNERS} : null`}),
];
const BRUSH = {
  type: 'rect',
  interactive: false,
  encode: {
    update: {
      x: {signal: 'to ? from[0] : 0'},
      x2: {signal: 'to ? to[0] : 0'},
      y: {signal: 'to ? from[1] : 0'},
      y2: {signal: 'to ? to[1] : 0'},
      fill: {value: INK},
      fillOpacity: {signal: 'dragging ? 0.15 : 0'}
    }
  }
};

export const POSITION = {
  x: {scale: 'x', field: 'x'},
  y: {scale: 'y', field: 'y'}
};

/** @param {string} setting */
function zoomOf(setting) {
  const box = chosen(setting).split('_').map(Number);
  return box.length === 4 && box.every(Number.isFinite) && box[0] < box[1] && box[2] < box[3] ? box : [];
}

/** @param {Row[]} rows @param {string[]} names Across and up. @param {Side} x @param {Side} y */
function dotsOf(rows, names, x, y) {
  const method = texts('method');
  const figures = names.filter(fieldOf);
  return distinct(visible(rows, x, y)).sort((a, b) => x.at[a] - x.at[b] || y.at[a] - y.at[b]).map(row => {
    const tell = () => distinct([method[row], ...placeLines(row), ...figures.map(name => figureLine(row, name))]);
    return {row, x: x.at[row], y: y.at[row], method: method[row], tell};
  });
}

/** @param {Cloud} cloud @param {number[]} box @param {number} frame */
function specOf({rows, across, up, overlay}, box, frame) {
  const [x, y] = [sideOf(rows, across, box.slice(0, 2)), sideOf(rows, up, box.slice(2))];
  const more = overlay(x, y);
  const items = dotsOf([...more.first ?? [], ...rows], [across, up], x, y);
  const methods = placesOf(rows, 'method').map(place => axisOf('method').labels[place]);
  const key = colourKey(methods, methods.map(colourOf), frame - 70, 'circle');
  const guides = [guidesOf('x', x, titleOf(across)), guidesOf('y', y, titleOf(up))];
  const crowded = items.length > CROWD;
  const dots = itemMark('symbol', 'dots', {
    ...POSITION,
    fill: {scale: 'colour', field: 'method'},
    fillOpacity: {value: crowded ? 0.45 : 0.7},
    size: {value: crowded ? 16 : 56},
  });
  return {
    items,
    width: frame - 84,
    height: HEIGHT,
    data: more.data,
    signals: BRUSH_SIGNALS,
    scales: [...guides.flatMap(guide => guide.scales), key.scale, ...more.scales ?? []],
    axes: guides.map(guide => guide.axis),
    legends: [key.legend, ...more.legends ?? []],
    marks: [dots, ...more.marks.map(own => ({interactive: false, clip: true, ...own})), BRUSH],
  };
}

/** @param {Element} parent @param {string} section Whose settings hold the zoom. @param {Cloud} cloud */
export function addScatter(parent, section, cloud) {
  const zoom = `${section}.zoom.${cloud.across}.${cloud.up}`;
  const title = `${nameOf(cloud.up)} against ${nameOf(cloud.across)}`;
  addPlot(
      parent, {title, subtitle: cloud.subtitle, height: HEIGHT + 100, zoom},
      frame => specOf(cloud, zoomOf(zoom), frame));
}
