// Latency, or another result, against each axis.
'use strict';

let trendMetric = LATENCY;

function addTrend(parent, rows, axis, metric) {
  const values = valuesOf(rows, axis);
  const numeric = values.every(isNumber);
  const positions = new Map(values.map((value, index) => [value, numeric ? value : index]));
  const clouds = cloudsOf(rows, row => ({x: positions.get(row[axis]), y: row[metric]}));
  // A line between words would claim an order that they lack. Triples such as 8x8x8 have one.
  const ordered = numeric || values.every(value => /^[\d.x]+$/.test(value));
  const medians = clouds.map(cloud => ({
    data: [...groupBy(cloud.data, point => point.x)]
        .map(([x, points]) => ({x, y: median(points.map(point => point.y))}))
        .sort((a, b) => a.x - b.x),
    borderColor: cloud.borderColor,
    borderWidth: 2,
    showLine: ordered,
    pointStyle: 'line',
    pointRadius: ordered ? 0 : 14,
    pointHitRadius: 0,
  }));
  const x = numeric ? numberScale(axis, values, values.length <= 12 ? values : undefined) : categoryScale(titleOf(axis), values);
  addPlot(parent, `${nameOf(metric)} against ${nameOf(axis)}`, {
    type: 'scatter',
    data: {datasets: [...clouds, ...medians]},
    options: {scales: {x, y: numberScale(metric, rows.map(row => row[metric]))}, plugins: cloudPlugins([metric])},
  });
}

function drawTrends(parent, rows) {
  const changing = axes.filter(axis => varies(rows, axis));
  if (changing.length === 0) return addNote(parent, 'No axis has two values here.');
  const metrics = [...METRICS.keys()].filter(metric => rows.some(row => isNumber(row[metric])));
  const metric = metrics.includes(trendMetric) ? trendMetric : LATENCY;
  addNote(parent, 'A dot is a point, and a line the median over the other axes. To hold those fixed, choose their values at the top.');
  addChoice(add(parent, 'div', {className: 'controls'}), 'show', metrics.map(key => [nameOf(key), key]), metric, chosen => {
    trendMetric = chosen;
    clear(parent);
    drawTrends(parent, rows);
  });
  const plots = add(parent, 'div', {className: 'plots'});
  for (const axis of changing) addTrend(plots, rows.filter(row => isNumber(row[metric])), axis, metric);
}
