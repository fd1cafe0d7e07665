// The head of the page, and drawing every section for the points that its filters leave.
'use strict';

const filters = new Map();
const part = id => document.getElementById(id);

function countsSentence() {
  const statuses = [...groupBy(allRows, row => row.status)].map(([status, rows]) => `${shown(rows.length)} ${status}`);
  if (sweep.unfinished > 0) statuses.push(`${shown(sweep.unfinished)} not finished`);
  const systems = distinct(allRows.map(row => row['system.description']).filter(Boolean));
  return `${counted(allRows.length + sweep.unfinished, 'point')}: ${statuses.join(', ')}. ` +
      (allRows.every(isSound) ? '' : 'The plots show those that are ok. ') +
      (systems.length === 1 ? `System: ${systems[0]}.` : `${counted(systems.length, 'system')}.`);
}

function fastestSentence(sound) {
  if (sound.length === 0) return 'No point here is ok, so there is nothing to plot.';
  const [fastest] = byLatency(sound);
  return `${sound.length > 1 ? 'The fastest point takes' : 'The latency is'} ${shown(fastest[LATENCY])} ns (${settingsOf(fastest).join(', ')}).`;
}

function drawAll() {
  const rows = allRows.filter(row => [...filters].every(([axis, value]) => value === undefined || row[axis] === value));
  const sound = rows.filter(isSound);
  part('headline').textContent = sweep.verdict ?? `${winnersSentence(rows)} ${fastestSentence(sound)}`;
  const sections = [
    ['winners', drawWinners, sweep.verdict ? [] : rows],
    ['trends', drawTrends, sound],
    ['pareto', drawPareto, sound],
    ['breakdown', drawBreakdown, sound],
    ['points', drawTable, rows],
  ];
  for (const [id, draw, own] of sections) {
    clear(part(id));
    part(id).parentElement.hidden = own.length === 0;
    if (own.length > 0) draw(part(id), own);
  }
}

document.title = part('title').textContent = `farsim: ${sweep.title}`;
part('counts').textContent = countsSentence();
part('setting').textContent = sweep.setting ?? '';
for (const warning of sweep.warnings ?? []) add(part('warnings'), 'li', {}, warning);
for (const axis of changingAxes) {
  const choices = [['all', undefined], ...valuesOf(allRows, axis).map(value => [shown(value), value])];
  addChoice(part('filters'), titleOf(axis), choices, undefined, value => {
    filters.set(axis, value);
    drawAll();
  });
}
drawAll();
