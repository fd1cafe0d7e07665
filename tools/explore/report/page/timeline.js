// One run's stages in time, with the critical path through them.

import {CAUSES, partColours, sharesOf} from 'page/bars.js';
import {report} from 'page/data.js';
import {add, addNote} from 'page/elements.js';
import {distinct} from 'page/lists.js';
import {addPlot, colourKey, itemMark} from 'page/plot.js';
import {shown, spaced} from 'page/words.js';

const STEP = 22;
const SPAN = 'from a stage\'s first start to its last end';
const WHOLE_PATH = 'whole critical path';

/** @param {{start_ns: number, end_ns: number}} span */
const spanLine = span => `from ${shown(span.start_ns)} to ${shown(span.end_ns)} ns`;

/**
 * In a narrow frame, each lane's name stands above it.
 * @param {Item[]} items @param {string[]} lanes @param {number} frame
 */
function specOf(items, lanes, frame) {
  const names = 5.6 * Math.max(...lanes.map(lane => lane.length));
  const above = names > 0.4 * frame ? 12 : 0;
  const width = frame - 24 - (above ? 0 : names);
  const causes = sharesOf(0, CAUSES).map(({part}) => part);
  const key = colourKey([...causes, SPAN], [...partColours(causes.length), '#d9dee3'], width);
  const placing = above ? {labelAlign: 'left', labelPadding: -3, labelOffset: -10} : {labelPadding: 6};
  const bar = {
    x: {scale: 'x', field: 'start_ns'},
    x2: {scale: 'x', field: 'end_ns'},
    y: {signal: `scale('y', datum.lane) + ${above} + datum.inset`},
    height: {signal: `${STEP} - 2 * datum.inset`},
    fill: {scale: 'colour', field: 'kind'},
  };
  return {
    items,
    width,
    height: (STEP + above) * lanes.length,
    scales: [
      {name: 'x', domain: {data: 'items', field: 'end_ns'}, range: 'width'},
      {name: 'y', type: 'band', domain: lanes, range: 'height'},
      key.scale,
    ],
    axes: [
      {
        scale: 'x',
        orient: 'bottom',
        title: 'time (ns)',
        grid: true,
        tickCount: Math.ceil(width / 90),
        labelFlush: true
      },
      {scale: 'y', orient: 'left', ticks: false, labelLimit: width, ...placing},
    ],
    legends: [key.legend],
    marks: [itemMark('rect', 'spans', bar)],
  };
}

/** @param {Element} parent */
export function drawTimeline(parent) {
  if (report.run === undefined) return;
  const stages = [...report.run.stages].sort((a, b) => a.start_ns - b.start_ns);
  const lanes = distinct([...stages.map(stage => stage.name), ...report.run.path.map(step => step.stage), WHOLE_PATH]);
  const spans = stages.map(stage => {
    const critical = `on the critical path: ${shown(stage.critical_path_ns)} ns`;
    const tell = () => [stage.name, `phase: ${spaced(stage.phase)}`, spanLine(stage), critical];
    return {...stage, lane: stage.name, kind: SPAN, inset: 2, tell};
  });
  const steps = report.run.path.map(step => {
    const kind = spaced(step.cause);
    const length = `${kind}: ${shown(step.end_ns - step.start_ns)} ns`;
    const tell = () => [length, `${step.stage}, in node ${step.node}`, spanLine(step)];
    return {...step, lane: step.stage, kind, inset: 5, tell};
  });
  const items = [...spans, ...steps, ...steps.map(step => ({...step, lane: WHOLE_PATH, inset: 2}))];

  addNote(parent, 'The colours are the critical path: the chain of tasks and packets that ends last, by cause.');
  const outline = {title: 'stages and the critical path', height: STEP * lanes.length + 90};
  addPlot(add(parent, 'div', {className: 'plots whole'}), outline, frame => specOf(items, lanes, frame));
}
