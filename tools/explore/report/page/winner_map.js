// Where convolution or FFT wins: a cell for each pair of values of two axes.
'use strict';

const TOO_CLOSE = 1.1;
const MOST_PANELS = 6;
const VERDICTS = new Map([
  ['convolution', {text: 'convolution wins', fill: '#0072b2', ink: '#ffffff'}],
  ['fft', {text: 'FFT wins', fill: '#d55e00', ink: '#ffffff'}],
  ['close', {text: 'too close to call: within 10%', fill: '#dfe3e7', ink: '#1d232a'}],
  ['mixed', {text: 'depends on the other axes', fill: '#f0e442', ink: '#1d232a'}],
]);
const mapChoice = {};

const usesFft = row => row['config.method.solver'] === 'fft';

/** The fastest of each side for every design. A side that cannot work loses, but one that failed to run is unknown. */
function duelsOf(rows) {
  const designAxes = axes.filter(axis => !rivalAxes.includes(axis));
  const duels = [];
  for (const rivals of groupBy(rows, row => JSON.stringify(designAxes.map(axis => row[axis]))).values()) {
    const sound = rivals.filter(isSound);
    const fft = least(sound.filter(usesFft).map(row => row[LATENCY]));
    const convolution = least(sound.filter(row => !usesFft(row)).map(row => row[LATENCY]));
    const ratio = Math.max(fft, convolution) / Math.min(fft, convolution);
    const unopposed = rivalAxes.length === 0 ||
        (sound.length < rivals.length && !rivals.some(row => row.status === 'failed'));
    if (sound.length === 0 || (ratio === Infinity && !unopposed)) continue;
    const verdict = ratio < TOO_CLOSE ? 'close' : fft < convolution ? 'fft' : 'convolution';
    duels.push({row: sound[0], fft, convolution, ratio, verdict});
  }
  return duels;
}

function hasBothSides(rows) {
  const sound = rows.filter(isSound);
  return sound.some(usesFft) && !sound.every(usesFft);
}

function winnersSentence(rows) {
  const duels = hasBothSides(rows) ? duelsOf(rows) : [];
  if (duels.length === 0) return '';
  if (duels.length === 1 && duels[0].ratio < Infinity) {
    const {verdict, convolution, fft} = duels[0];
    const outcome = verdict === 'close' ? 'Too close to call' : verdict === 'fft' ? 'FFT wins' : 'Convolution wins';
    return `${outcome}: ${shown(convolution)} ns by convolution, ${shown(fft)} ns by FFT.`;
  }
  const count = verdict => shown(duels.filter(duel => duel.verdict === verdict).length);
  return `Of ${counted(duels.length, 'design')}, convolution wins ${count('convolution')} and FFT ${count('fft')}` +
      (rivalAxes.length ? `; too close to call: ${count('close')}.` : '.');
}

function cellOf(duels, x, y) {
  const verdicts = distinct(duels.map(duel => duel.verdict));
  const ratio = median(duels.map(duel => duel.ratio));
  const time = side => (duels[0][side] < Infinity ? `${shown(duels[0][side])} ns` : 'none');
  const details = duels.length === 1 ?
      [`convolution: ${time('convolution')}`, `FFT: ${time('fft')}`] :
      verdicts.map(verdict => `${VERDICTS.get(verdict).text}: ${duels.filter(duel => duel.verdict === verdict).length}`);
  const unanimous = verdicts.length === 1;
  return {x, y, details, verdict: unanimous ? verdicts[0] : 'mixed', text: unanimous && ratio < Infinity ? `${ratio.toFixed(2)}×` : ''};
}

/** Chart.js has no chart of cells, so this paints one under each point of a scatter chart. */
const cellPainter = {
  id: 'cells',
  beforeDatasetsDraw({ctx, scales: {x, y}, data}) {
    const width = Math.abs(x.getPixelForValue(1) - x.getPixelForValue(0));
    const height = Math.abs(y.getPixelForValue(1) - y.getPixelForValue(0));
    const gap = Math.min(width, height) > 8 ? 2 : 0;
    ctx.save();
    Object.assign(ctx, {textAlign: 'center', textBaseline: 'middle', font: '12px system-ui, sans-serif'});
    for (const cell of data.datasets[0].data) {
      const [across, down] = [x.getPixelForValue(cell.x), y.getPixelForValue(cell.y)];
      const {fill, ink} = VERDICTS.get(cell.verdict);
      ctx.fillStyle = fill;
      ctx.fillRect(across - (width - gap) / 2, down - (height - gap) / 2, width - gap, height - gap);
      ctx.fillStyle = ink;
      if (ctx.measureText(cell.text).width < width - gap && height > 14) ctx.fillText(cell.text, across, down);
    }
    ctx.restore();
  },
};

/** `sides` are the axes across and up, each undefined if the sweep has too few. Returns the verdicts that it shows. */
function addMapPanel(parent, title, duels, sides, rows) {
  const values = sides.map(axis => (axis ? valuesOf(rows, axis) : ['']));
  const position = (duel, side) => (sides[side] ? values[side].indexOf(duel.row[sides[side]]) : 0);
  const cells = [...groupBy(duels, duel => `${position(duel, 0)} ${position(duel, 1)}`).values()].map(
      own => cellOf(own, position(own[0], 0), position(own[0], 1)));
  const scale = side => ({...categoryScale(sides[side] ? titleOf(sides[side]) : '', values[side]), grid: {display: false}});
  addPlot(parent, `Where each solver wins. ${title}`, {
    type: 'scatter',
    data: {datasets: [{data: cells, pointRadius: 0, pointHoverRadius: 0}]},
    options: {
      scales: {x: scale(0), y: scale(1)},
      interaction: {mode: 'nearest', intersect: false},
      plugins: {
        legend: {display: false},
        title: {display: title !== '', text: title},
        tooltip: {displayColors: false, callbacks: {label: item => item.raw.details}},
      },
    },
    plugins: [cellPainter],
  }, sides[1] ? 310 : 120);
  return cells.map(cell => cell.verdict);
}

function drawWinners(parent, rows) {
  const duels = hasBothSides(rows) ? duelsOf(rows) : [];
  if (duels.length === 0) return addNote(parent, 'No design here ran by both solvers. To map them, make method.solver an axis.');
  const free = sweep.dimensions.map(group => group.find(axis => varies(rows, axis)))
      .filter(axis => axis && !rivalAxes.includes(axis));
  const [across, up, ...rest] = distinct([mapChoice.across, mapChoice.up, ...free].filter(axis => free.includes(axis)));
  const panelAxis = rest.find(axis => valuesOf(rows, axis).length <= MOST_PANELS);

  addNote(parent, rivalAxes.length === 0 ?
      'The solver that tuning chose. To see by how much it wins, make method.solver an axis.' :
      'A number is the slower solver\'s latency over the faster one\'s; a cell without one has a single solver that works, or no single winner.' +
          (rest.length > (panelAxis ? 1 : 0) ? ' It is the median over the axes that are not shown.' : ''));
  if (rest.length > 0) {
    const controls = add(parent, 'div', {className: 'controls'});
    for (const [side, axis] of Object.entries({across, up})) {
      addChoice(controls, side, free.map(key => [nameOf(key), key]), axis, chosen => {
        Object.assign(mapChoice, {across, up}, {[side]: chosen});
        if (mapChoice.across === mapChoice.up) Object.assign(mapChoice, {across: up, up: across});
        clear(parent);
        drawWinners(parent, rows);
      });
    }
  }
  const key = add(parent, 'div', {className: 'key'});
  const plots = add(parent, 'div', {className: 'plots'});
  const verdicts = [...groupBy(duels, duel => duel.row[panelAxis])].flatMap(([value, own]) => addMapPanel(
      plots, panelAxis ? `${titleOf(panelAxis)} = ${shortened(shown(value))}` : '', own, [across, up], rows));
  for (const [verdict, {text, fill}] of VERDICTS) {
    if (verdict === 'mixed' && !verdicts.includes(verdict)) continue;
    const entry = add(key, 'span');
    add(entry, 'i').style.background = fill;
    entry.append(text);
  }
}
