// Numbers and labels as the page writes them.

import {distinct, remembered} from 'page/lists.js';

const withDigits =
    remembered((/** @type {number} */ digits) => new Intl.NumberFormat('en', {maximumSignificantDigits: digits}));

/**
 * A measured number.
 * @param {Cell} value
 */
export function shown(value, digits = 5) {
  if (typeof value !== 'number') return String(value ?? '');
  const size = Math.abs(value);
  if (size > 0 && size < 0.1) return Number(value.toPrecision(digits - 2)).toExponential();
  return withDigits(Math.min(21, Math.max(digits, size.toFixed().length))).format(value);
}

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${shown(count)} ${noun}${count === 1 ? '' : 's'}`;
/** @param {number} share */
export const percent = share => `${(100 * share).toFixed(share > 0 && share < 0.095 ? 1 : 0)}%`;
/** @param {string} name */
export const spaced = name => name.replaceAll('_', ' ');

/**
 * Each value with as many digits as tell them all apart.
 * @param {Cell[]} values
 */
export function toldApart(values, write = shown, fewest = 5) {
  for (let digits = fewest;; ++digits) {
    const texts = values.map(value => write(value, digits));
    if (digits >= 19 || distinct(texts).length === distinct(values).length) return texts;
  }
}

/**
 * An axis' value as `--set` takes it: with no commas.
 * @param {Cell} value
 */
export function typed(value, digits = 17) {
  return String(typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(digits)) : value);
}

/**
 * Labels of about `length` letters at most, which still differ.
 * @param {string[]} texts
 */
export function shortened(texts, length = 26) {
  if (texts.every(text => text.length <= length)) return texts;
  const letters = texts.map(text => [...text]);
  let common = 0;
  while (texts.length > 1 && letters.every(own => common + 1 < own.length && own[common] === letters[0][common]))
    ++common;
  // The cut keeps the word in which they start to differ.
  const cut = letters[0].slice(0, common).map(letter => /[\p{L}\p{N}.]/u.test(letter)).lastIndexOf(false) + 1;
  const short = letters.map(whole => {
    const own = cut > 1 ? ['…', ...whole.slice(cut)] : whole;
    const half = Math.floor(length / 2);
    return (own.length <= length ? own : [...own.slice(0, half), '…', ...own.slice(1 - half)]).join('');
  });
  return distinct(short).length === texts.length ? short : short.map((text, index) => `${text} [${index + 1}]`);
}

/**
 * Lines of at most `length` letters, where the words allow.
 * @param {string} text @param {number} length
 */
export function wrapped(text, length) {
  const lines = [''];
  for (const word of text.split(' ')) {
    const last = lines[lines.length - 1];
    if (last === '' || last.length + word.length < length)
      lines[lines.length - 1] = `${last} ${word}`.trim();
    else
      lines.push(word);
  }
  return lines;
}
