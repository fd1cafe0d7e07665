// Elements and Chart.js settings that all sections share. Text goes in as text nodes, never as HTML.
'use strict';

// Okabe and Ito's colours, which readers with any colour vision can tell apart.
const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#444444'];
const methodOrder = distinct(['convolution', 'fft', ...allRows.filter(isSound).map(methodOf)]);
const colourOf = method => PALETTE[methodOrder.indexOf(method) % PALETTE.length];

Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;
Chart.defaults.color = '#333b44';
Chart.defaults.font.family = 'system-ui, sans-serif';
Chart.defaults.plugins.legend.labels.boxWidth = 12;

function add(parent, tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return parent.appendChild(element);
}

const addNote = (parent, text) => add(parent, 'p', {className: 'note'}, text);

function clear(parent) {
  for (const canvas of parent.querySelectorAll('canvas')) Chart.getChart(canvas).destroy();
  parent.replaceChildren();
}

/** `choices` are [text, value] pairs. */
function addChoice(parent, label, choices, chosen, onChange) {
  const select = add(add(parent, 'label', {}, label), 'select');
  for (const [text, value] of choices) add(select, 'option', {selected: value === chosen}, text);
  select.addEventListener('change', () => onChange(choices[select.selectedIndex][1]));
}

function addPlot(parent, description, config, height = 290) {
  const frame = add(parent, 'div', {className: 'plot'});
  frame.style.height = `${height}px`;
  new Chart(add(frame, 'canvas', {role: 'img', ariaLabel: description}), config);
}

function shortened(text, length = 28) {
  return text.length <= length ? text : `${text.slice(0, length / 2 - 1)}…${text.slice(-length / 2)}`;
}

function tickText(value) {
  return Math.abs(value) >= 1e5 ? value.toLocaleString('en', {notation: 'compact', maximumSignificantDigits: 4}) : shown(value);
}

/** 1, 2 and 5 times the powers of ten, or only the powers if those are many. */
function roundTicks(low, high) {
  const multiples = high / low > 3000 ? [1] : [1, 2, 5];
  const ticks = [];
  for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; ++power) {
    ticks.push(...multiples.map(multiple => multiple * 10 ** power).filter(tick => tick >= low && tick <= high));
  }
  return ticks;
}

/** Logarithmic if the values span more than a factor of ten. `marks` are ticks to use in place of round numbers. */
function numberScale(column, values, marks) {
  const [low, high] = [least(values), greatest(values)];
  const scale = {type: 'linear', title: {display: true, text: titleOf(column)}, ticks: {callback: tickText, maxRotation: 0}};
  if (low > 0 && high > 10 * low) {
    const margin = (high / low) ** 0.05;
    Object.assign(scale, {type: 'logarithmic', min: low / margin, max: high * margin});
    marks ??= roundTicks(scale.min, scale.max);
  } else if (marks) {
    const margin = 0.05 * (high - low || Math.abs(high) || 1);
    Object.assign(scale, {min: low - margin, max: high + margin});
  } else {
    // From zero, so that a small difference looks small.
    Object.assign(scale, {beginAtZero: true, suggestedMax: 1.05 * high});
  }
  if (marks) scale.afterBuildTicks = axis => { axis.ticks = marks.map(value => ({value})); };
  return scale;
}

/** For values at the positions 0, 1, 2 and so on. */
function categoryScale(title, values) {
  return {
    type: 'linear',
    min: -0.5,
    max: values.length - 0.5,
    title: {display: title !== '', text: title},
    afterBuildTicks: axis => { axis.ticks = values.map((_, value) => ({value})); },
    ticks: {callback: position => shortened(shown(values[position]))},
  };
}

/** A cloud of points for each method. `place` gives a row's x and y. */
function cloudsOf(rows, place) {
  const crowded = rows.length > 150;
  return [...groupBy(rows, methodOf)].map(([method, own]) => ({
    label: method,
    data: own.map(row => ({...place(row), row})),
    backgroundColor: colourOf(method) + (crowded ? '40' : 'a0'),
    borderColor: colourOf(method),
    pointBorderWidth: 0,
    pointRadius: crowded ? 2 : 4,
  }));
}

/** Tooltips for cloudsOf(), and a legend without the data sets that have no label. */
function cloudPlugins(columns) {
  const lines = ({row}) => [...settingsOf(row), ...columns.map(column => `${titleOf(column)}: ${shown(row[column])}`)];
  return {
    legend: {labels: {filter: item => item.text}},
    tooltip: {filter: (item, index) => index === 0 && item.raw.row, displayColors: false, callbacks: {label: item => lines(item.raw)}},
  };
}
