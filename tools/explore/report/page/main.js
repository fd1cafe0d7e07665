// Draws each section, and draws it again when a setting that it depends on changes.

import {drawBreakdown} from 'page/bars.js';
import {report} from 'page/data.js';
import {duelsOf} from 'page/duels.js';
import {add, part} from 'page/elements.js';
import {addFilters, FILTER_SETTINGS, filtered} from 'page/filters.js';
import {drawFronts} from 'page/fronts.js';
import {drawFindings, drawTitle} from 'page/header.js';
import {drawLoads} from 'page/loads.js';
import {clear, drawPlots, drawPlotsNow} from 'page/plot.js';
import {drawStory} from 'page/story.js';
import {drawTable, prepareTable} from 'page/table.js';
import {drawTimeline} from 'page/timeline.js';
import {drawTrends} from 'page/trends.js';
import {chosenUnder, follow, goTo} from 'page/view.js';
import {drawWinners} from 'page/winner_map.js';

/**
 * Each depends on the filters, on the settings under its id, and on those that it names. An empty one is hidden.
 * @type {{id: string, draw: (parent: Element, selection: Filtered, duels: Duel[]) => void, settings?: string[]}[]}
 */
const SECTIONS = [
  {id: 'timeline', draw: drawTimeline},
  {id: 'loads', draw: drawLoads},
  {id: 'winners', draw: drawWinners},
  {id: 'trends', draw: drawTrends},
  {id: 'fronts', draw: drawFronts},
  {id: 'breakdown', draw: drawBreakdown},
  {id: 'story', draw: drawStory, settings: ['point', 'beside']},
  {id: 'points', draw: drawTable},
];

/** @type {Map<string, string>} What each part was last drawn from. */
const drawnFrom = new Map();

/** @param {string} id @param {unknown} inputs */
function hasChanged(id, inputs) {
  const before = drawnFrom.get(id);
  return drawnFrom.set(id, JSON.stringify(inputs)).get(id) !== before;
}

drawTitle();
const showFilters = report.rows > 1 ? addFilters(part('filters')) : () => {};
const links = SECTIONS.map(
    ({id}) =>
        add(part('contents'), 'button', {onclick: () => goTo(id)}, part(id).previousElementSibling?.textContent ?? ''));
/** @type {Filtered} */
let selection;
/** @type {Duel[]} */
let duels;

function draw() {
  const [focused, top] = [document.activeElement?.id, scrollY];
  if (hasChanged('filters', chosenUnder(FILTER_SETTINGS))) {
    selection = filtered();
    duels = report.verdict === undefined ? duelsOf(selection) : [];
    showFilters();
    drawFindings(selection, duels);
  }
  SECTIONS.forEach((section, index) => {
    const own = chosenUnder([...FILTER_SETTINGS, `${section.id}.`, ...section.settings ?? []]);
    if (!hasChanged(section.id, [own, document.body.clientWidth])) return;
    const element = part(section.id);
    clear(element);
    section.draw(element, selection, duels);
    links[index].hidden = /** @type {HTMLElement} */ (element.parentElement).hidden = !element.hasChildNodes();
  });
  // A control that was drawn again keeps the keyboard, and the page its place.
  if (focused) document.getElementById(focused)?.focus({preventScroll: true});
  if (scrollY !== top) scrollTo(scrollX, top);
  drawPlots();
}

/** @type {HTMLDetailsElement[]} */
let openedForPrint = [];
addEventListener('beforeprint', () => {
  openedForPrint = [...document.querySelectorAll('details')].filter(details => !details.open);
  for (const details of openedForPrint) details.open = true;
  prepareTable(true);
  drawPlotsNow();
});
addEventListener('afterprint', () => {
  for (const details of openedForPrint) details.open = false;
  prepareTable(false);
});

let resizing = 0;
addEventListener('resize', () => {
  clearTimeout(resizing);
  resizing = setTimeout(draw, 150);
});
follow(draw);
draw();
