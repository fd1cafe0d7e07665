// The head of the page: what was run, the verdict, the counts, and why points are not ok.

import {allRows, isSound, LATENCY, numbers, placeLines, report, texts, TIME, timeWords, varies} from 'page/data.js';
import {duelsSentence} from 'page/duels.js';
import {add, part} from 'page/elements.js';
import {filterWords} from 'page/filters.js';
import {distinct, groupBy, remembered} from 'page/lists.js';
import {openPoint} from 'page/view.js';
import {counted, shown} from 'page/words.js';

const MOST_REASONS = 3;

export function drawTitle() {
  document.title = part('title').textContent = `farsim: ${report.title}`;
  const systems = distinct(texts('system.description')).filter(Boolean);
  part('setting').className = report.setting ? 'terminal' : '';
  part('setting').textContent = report.setting ??
      (systems.length > 1 ? counted(systems.length, 'system') : systems.map(own => `System: ${own}`).join());
  for (const warning of report.warnings) add(part('warnings'), 'li', {className: 'warned'}, warning);
}

/** @param {Row[]} rows */
function countsSentence(rows) {
  const statuses = texts('status');
  const counts = [...groupBy(rows, row => statuses[row])]
                     .sort(([, a], [, b]) => Number(isSound(b[0])) - Number(isSound(a[0])))
                     .map(([status, own]) => `${shown(own.length)} ${status}`)
                     .join(', ');
  const filters = filterWords();
  return [
    filters.length > 0 ? `${shown(rows.length)} of ${counted(allRows.length, 'point')} (${filters.join(', ')})` :
                         counted(rows.length, 'point'),
    counts ? `: ${counts}.` : '.',
    report.unfinished > 0 ? ` The sweep has ${shown(report.unfinished)} more, not finished.` : '',
    rows.every(isSound) ? '' : ' The dots and bars are those that are ok.',
  ].join('');
}

/** @param {Row[]} sound */
function fastestSentence(sound) {
  const alone = TIME === LATENCY ? 'The latency is' : 'It takes';
  if (report.run) return `${alone} ${timeWords(0)}.`;
  if (sound.length === 0) return 'No point here is ok, so there is nothing to plot.';
  const latency = numbers(TIME);
  const fastest = sound.reduce((best, row) => (latency[row] < latency[best] ? row : best));
  const subject = sound.length > 1 ? 'The fastest point takes' : alone;
  return `${subject} ${timeWords(fastest)} (${placeLines(fastest).join(', ')}).`;
}

/**
 * The commonest reasons. Those that differ only in their numbers count as one.
 * @param {Row[]} rows
 */
function drawReasons(rows) {
  const [status, reason] = [texts('status'), texts('reason')];
  const explained = rows.filter(row => reason[row] !== '');
  const kindOf = remembered((/** @type {string} */ text) => text.replace(/\d[\d.,e+-]*/g, ''));
  const kinds = [...groupBy(explained, row => status[row] + kindOf(reason[row])).values()];
  kinds.sort((a, b) => b.length - a.length);
  part('reasons').replaceChildren();
  const list = add(part('reasons'), 'ul');
  for (const kind of kinds.slice(0, MOST_REASONS)) {
    const [row, count, alike] = [kind[0], kind.length, varies(kind, 'reason')];
    const what = `${shown(count)} ${isSound(row) ? 'with a warning' : status[row]}${alike ? ', such as' : ''}`;
    const line = add(list, 'li', {className: isSound(row) ? 'warned' : 'unsound'}, `${what}: ${reason[row]} `);
    add(line, 'button', {onclick: () => openPoint(row)}, count > 1 ? 'Open one' : 'Open');
  }
  if (kinds.length > MOST_REASONS)
    add(list, 'li', {}, `The table gives ${counted(kinds.length - MOST_REASONS, 'more reason')}.`);
}

/** @param {Filtered} selection @param {Duel[]} duels */
export function drawFindings({rows, sound}, duels) {
  const verdict = report.verdict ?? duelsSentence(duels);
  part('headline').textContent = verdict || fastestSentence(sound);
  part('fastest').textContent = verdict && report.verdict === undefined ? fastestSentence(sound) : '';
  if (report.run) return;
  part('counts').textContent = countsSentence(rows);
  drawReasons(rows);
}
