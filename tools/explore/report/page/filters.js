// The reader's filters: a value of each axis, a status, and a limit on each figure that has a goal.

import {allRows, axisOf, changingAxes, goals, isSound, measured, nameOf, numbers, texts, titleOf, unitOf} from 'page/data.js';
import {add, addControls, addMenu} from 'page/elements.js';
import {distinct, greatest, least} from 'page/lists.js';
import {choose, chosen, chosenUnder} from 'page/view.js';
import {shown} from 'page/words.js';

export const FILTER_SETTINGS = ['axis.', 'status', 'limit.'];
const NOT_OK = 'not ok';
const statuses = distinct(texts('status'));
const limited = goals.filter(field => measured(allRows, field.name).length > 0);

/**
 * The place along an axis that it is held at, or -1. An address may name a value that this page lacks.
 * @param {string} axis
 */
export function heldPlace(axis) {
  const value = chosen(`axis.${axis}`);
  return axisOf(axis).values.findIndex(own => JSON.stringify(own) === value);
}

const statusChoices = [...statuses, ...(statuses.includes('ok') && statuses.length > 2 ? [NOT_OK] : [])];
const chosenStatus = () => statusChoices.find(status => status === chosen('status')) ?? '';

/**
 * NaN for none.
 * @param {string} text
 */
const limitIn = text => (text.trim() === '' ? NaN : Number(text.replace(/,(?=\d{3}\b)/g, '')));
/** @param {Field} field */
const boundOf = field => (field.goal === 'most' ? 'at least' : 'at most');
const chosenLimits = () => limited.map(field => ({field, limit: limitIn(chosen(`limit.${field.name}`))}))
                               .filter(({limit}) => !Number.isNaN(limit));

/** @returns {Filtered} */
export function filtered() {
  let held = allRows;
  for (const axis of changingAxes) {
    const [place, {places}] = [heldPlace(axis), axisOf(axis)];
    if (place >= 0) held = held.filter(row => places[row] === place);
  }
  const limits =
      chosenLimits().map(({field, limit}) => ({values: numbers(field.name), limit, most: field.goal === 'most'}));
  // What was not measured meets no limit.
  const meetsLimits = (/** @type {Row} */ row) =>
      limits.every(({values, limit, most}) => (most ? values[row] >= limit : values[row] <= limit));
  const [status, own] = [chosenStatus(), texts('status')];
  const hasStatus = (/** @type {Row} */ row) =>
      status === '' || (status === NOT_OK ? !isSound(row) : own[row] === status);
  const rows = held.filter(row => hasStatus(row) && meetsLimits(row));
  return {held, meetsLimits, hasStatus, rows, sound: rows.filter(isSound)};
}

/** The filters that apply, in words. */
export function filterWords() {
  return [
    ...changingAxes.filter(axis => heldPlace(axis) >= 0)
        .map(axis => `${axis} = ${axisOf(axis).labels[heldPlace(axis)]}`),
    ...(chosenStatus() ? [`status ${chosenStatus()}`] : []),
    ...chosenLimits().map(
        ({field, limit}) => `${nameOf(field.name)} ${boundOf(field)} ${shown(limit, 12)} ${unitOf(field.name)}`.trim()),
  ];
}

/** @param {Element} parent @param {Field} field */
function addLimit(parent, field) {
  const setting = `limit.${field.name}`;
  const values = measured(allRows, field.name).map(row => numbers(field.name)[row]);
  const label = add(
      parent, 'label', {title: field.meaning}, add(parent, 'span', {}, `${titleOf(field.name)}, ${boundOf(field)}`));
  const placeholder = distinct([least(values), greatest(values)].map(
                                   value => (value < 1e6 ? shown(value, 4) : value.toExponential(2).replace('+', ''))))
                          .join(' to ');
  const input = add(label, 'input', {id: setting, autocomplete: 'off', placeholder});
  const complaint = add(label, 'span', {className: 'unsound', role: 'alert'});
  input.onchange = () => choose({[setting]: input.value.trim()});
  return () => {
    input.value = chosen(setting);
    const isBad = input.value !== '' && Number.isNaN(limitIn(input.value));
    input.setAttribute('aria-invalid', String(isBad));
    complaint.textContent = isBad ? 'Not applied: write a number such as 1500 or 1e-3.' : '';
  };
}

/**
 * Returns a function that makes the controls show the view.
 * @param {Element} parent
 */
export function addFilters(parent) {
  const menus = addControls(parent);
  const updates = changingAxes.map(axis => {
    const {values, labels} = axisOf(axis);
    const choices = [['', 'all'], ...values.map((value, place) => [JSON.stringify(value), labels[place]])];
    const menu = addMenu(menus, titleOf(axis), `axis.${axis}`, choices, '');
    return () => {
      menu.selectedIndex = heldPlace(axis) + 1;
    };
  });
  const status = addMenu(menus, 'status', 'status', [['', 'all'], ...statusChoices.map(own => [own, own])], '');
  const limits = addControls(parent);
  updates.push(...limited.map(field => addLimit(limits, field)));
  const onclick = () => choose(Object.fromEntries(chosenUnder(FILTER_SETTINGS).map(([name]) => [name, ''])));
  add(menus, 'button', {id: 'clear', onclick}, 'Clear the filters');
  return () => {
    for (const update of updates) update();
    status.value = chosenStatus();
  };
}
