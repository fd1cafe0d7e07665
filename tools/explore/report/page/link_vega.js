// Vega's files register themselves through `define`. This gives each one the parts that it asks for.

/** @type {Record<string, any>} */
const vegaParts = {};

/** @param {string[]} needs @param {(...parts: object[]) => void} factory */
function define(needs, factory) {
  const own = (vegaParts[document.currentScript?.dataset.part ?? ''] = {});
  // One part's file is named in the singular.
  factory(...needs.map(need => (need === 'exports' ? own : vegaParts[need.replace('selections', 'selection')])));
}
define.amd = true;

/**
 * What the page uses of Vega, from its one file or from its parts.
 * @returns {Vega}
 */
function linkedVega() {
  if (vegaParts.vega) return vegaParts.vega;
  for (const part of ['vega-transforms', 'vega-view-transforms', 'vega-encode']) {
    Object.assign(vegaParts['vega-dataflow'].transforms, vegaParts[part]);
  }
  return {View: vegaParts['vega-view'].View, parse: vegaParts['vega-parser'].parse};
}
