// Elements that all sections use. Text goes in as text nodes, never as HTML.

import {choose} from 'page/view.js';

/** @param {string} id */
export const part = id => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Element} parent @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(string | Node)[]} children
 */
export function add(parent, tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return parent.appendChild(element);
}

/** @param {Element} parent @param {string} text */
export const addNote = (parent, text) => add(parent, 'p', {className: 'note'}, text);
/** @param {Element} parent */
export const addControls = parent => add(parent, 'div', {className: 'controls'});

/**
 * A long key may break after its dots.
 * @param {string} text
 */
export const breakable = text => text.split(/(?<=\.)(?=\D)/).flatMap(piece => [piece, document.createElement('wbr')]);

/**
 * A menu for one setting of the view. The browser must not fill it in after Back: the address does.
 * @param {Element} parent @param {string} label @param {string} setting
 * @param {string[][]} choices Each one's value and text.
 * @param {string} value
 */
export function addMenu(
    parent, label, setting, choices, value, pick = (/** @type {string} */ own) => choose({[setting]: own})) {
  const menu =
      add(add(parent, 'label', {}, add(parent, 'span', {}, label)), 'select', {id: setting, autocomplete: 'off'});
  for (const [own, text] of choices) add(menu, 'option', {value: own}, text);
  menu.value = value;
  menu.onchange = () => pick(menu.value);
  return menu;
}

/** @param {Blob} contents @param {string} title @param {string} extension */
export function save(contents, title, extension) {
  const name = title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '-').slice(0, 100).replace(/^-|-$/g, '') || 'farsim';
  const link = Object.assign(
      document.createElement('a'), {href: URL.createObjectURL(contents), download: `${name}.${extension}`});
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/**
 * Text under a heading with a button that copies it.
 * @param {Element} parent @param {string} title @param {string} text
 */
export function addCopyable(parent, title, text) {
  const box = add(parent, 'div', {className: 'copyable'});
  const head = add(box, 'h3', {}, title);
  const block = add(box, 'pre', {tabIndex: 0}, text);
  const button = add(head, 'button', {ariaLabel: `Copy the ${title.toLowerCase()}`, ariaLive: 'polite'}, 'Copy');
  button.onclick = async () => {
    try {
      await navigator.clipboard.writeText(text);
      button.textContent = 'Copied';
    } catch {
      // A page from a plain http server has no clipboard.
      getSelection()?.selectAllChildren(block);
      button.textContent = 'Selected: now press Ctrl-C';
    }
  };
  return box;
}
