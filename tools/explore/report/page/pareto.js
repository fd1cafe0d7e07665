// The points that no other beats on both of two results.
'use strict';

function paretoFront(rows, x, y) {
  const front = [];
  for (const row of [...rows].sort((a, b) => a[x] - b[x] || a[y] - b[y])) {
    if (front.length === 0 || row[y] < front.at(-1)[y]) front.push(row);
  }
  return front;
}

function addPareto(parent, rows, x, y) {
  const place = row => ({x: row[x], y: row[y]});
  const front = {
    label: 'Pareto front',
    data: paretoFront(rows, x, y).map(row => ({...place(row), row})),
    showLine: true,
    stepped: 'before',
    borderColor: '#1d232a',
    backgroundColor: 'transparent',
    borderWidth: 1.5,
    pointRadius: 6,
  };
  const scale = column => numberScale(column, rows.map(row => row[column]));
  addPlot(parent, `Pareto front of ${nameOf(y)} and ${nameOf(x)}`, {
    type: 'scatter',
    data: {datasets: [front, ...cloudsOf(rows, place)]},
    options: {scales: {x: scale(x), y: scale(y)}, plugins: cloudPlugins([x, y])},
  });
}

function drawPareto(parent, rows) {
  const pairs = [['error.total', LATENCY], [AREA, LATENCY], [AREA, 'error.total']];
  // The total error hides what narrow words do.
  if (axes.some(axis => axis.startsWith('precision.'))) pairs.push([AREA, 'error.arithmetic']);
  addNote(parent, 'Lower and further left is better. No point beats a ringed one on both counts.');
  const plots = add(parent, 'div', {className: 'plots'});
  for (const [x, y] of pairs) {
    const measured = rows.filter(row => isNumber(row[x]) && isNumber(row[y]));
    if (measured.length > 0) addPareto(plots, measured, x, y);
    else addNote(plots, `No point has both its ${nameOf(x)} and its ${nameOf(y)} measured.`);
  }
}
