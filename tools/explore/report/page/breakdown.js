// Latency by phase, and by cause along the critical path.
'use strict';

const MOST_BARS = 12;

function addBars(parent, title, prefix, rows) {
  const datasets = Object.keys(sweep.columns).filter(column => column.startsWith(prefix)).map((column, index) => ({
    label: column.slice(prefix.length).replaceAll('_', ' '),
    data: rows.map(row => row[column]),
    backgroundColor: PALETTE[(index + 2) % PALETTE.length],
  }));
  const label = row => shortened(changingAxes.map(axis => shown(row[axis])).join(' · ') || methodOf(row), 36);
  addPlot(parent, title, {
    type: 'bar',
    data: {labels: rows.map(label), datasets},
    options: {
      indexAxis: 'y',
      scales: {x: {stacked: true, title: {display: true, text: titleOf(LATENCY)}}, y: {stacked: true, ticks: {autoSkip: false}}},
      plugins: {title: {display: true, text: title}, tooltip: {callbacks: {title: ([item]) => settingsOf(rows[item.dataIndex])}}},
    },
  }, 140 + 24 * rows.length);
}

function drawBreakdown(parent, rows) {
  const ranked = byLatency(rows);
  const bars = ranked.length <= MOST_BARS ? ranked :
      Array.from({length: MOST_BARS}, (_, i) => ranked[Math.round(i * (ranked.length - 1) / (MOST_BARS - 1))]);
  if (bars.length > 1) {
    addNote(parent, (bars.length < ranked.length ? `${bars.length} points, evenly spread from` : 'From') +
        ` the fastest to the slowest. A bar is named by its ${changingAxes.map(nameOf).join(' · ')}.`);
  }
  const plots = add(parent, 'div', {className: 'plots wide'});
  addBars(plots, 'By phase', 'timing.phase_ns.', bars);
  addBars(plots, 'By cause, along the critical path', 'timing.critical_path_ns.', bars);
}
