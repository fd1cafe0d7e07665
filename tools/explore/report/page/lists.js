// Small tools for arrays.

/** @template T @param {T[]} values */
export const distinct = values => [...new Set(values)];
/** @param {number[]} values */
export const least = values => values.reduce((a, b) => Math.min(a, b), Infinity);
/** @param {number[]} values */
export const greatest = values => values.reduce((a, b) => Math.max(a, b), -Infinity);
/** @param {number} count */
export const upTo = count => Array.from({length: count}, (_, index) => index);

/** @param {number[]} values */
export function median(values) {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** @template T, K @param {T[]} items @param {(item: T) => K} keyOf @returns {Map<K, T[]>} */
export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    (groups.get(key) ?? groups.set(key, []).get(key)).push(item);
  }
  return groups;
}

/**
 * Works out each answer once.
 * @template K, V @param {(key: K) => V} compute @returns {(key: K) => V}
 */
export function remembered(compute) {
  const answers = new Map();
  return key => answers.get(key) ?? answers.set(key, compute(key)).get(key);
}
