// All that a reader has chosen. It lives in the address, so a link, a reload and Back all restore it.

import {allRows, axes, column} from 'page/data.js';

let settings = new URLSearchParams(location.hash.slice(1));
let onChange = () => {};

/**
 * Empty if the reader has not chosen.
 * @param {string} name
 */
export const chosen = name => settings.get(name) ?? '';

/**
 * The settings with these names, or under those that end in a dot.
 * @param {string[]} prefixes
 */
export const chosenUnder = prefixes => [...settings].filter(
    ([name]) => prefixes.some(prefix => (prefix.endsWith('.') ? name.startsWith(prefix) : name === prefix)));

/**
 * An empty value takes a setting back.
 * @param {Record<string, string>} changes
 */
export function choose(changes) {
  for (const [name, value] of Object.entries(changes)) {
    if (value === '')
      settings.delete(name);
    else
      settings.set(name, value);
  }
  history.pushState(null, '', `#${settings}`);
  onChange();
}

/** @param {() => void} listener */
export function follow(listener) {
  onChange = listener;
  addEventListener('hashchange', () => {
    settings = new URLSearchParams(location.hash.slice(1));
    listener();
  });
}

/**
 * A point goes by its axes' values, which stay the same when a sweep gains rows.
 * @param {Row} row
 */
export const addressOf = row => JSON.stringify(axes.map(axis => column(axis)[row]));

/** @param {'point' | 'beside'} name */
export const chosenRow = name =>
    (chosen(name) === '' ? undefined : allRows.find(row => addressOf(row) === chosen(name)));

/**
 * Tells the point's whole story, and takes the reader there.
 * @param {Row} row
 */
export function openPoint(row) {
  choose({point: addressOf(row)});
  goTo('story');
}

/** @param {string} section */
export function goTo(section) {
  const heading = document.getElementById(section)?.parentElement?.querySelector('h2');
  heading?.focus({preventScroll: true});
  heading?.scrollIntoView();
}
