// What both pages share. Text from the user reaches a page only as text nodes, never as HTML.
/* exported fill, make, readData, collator, formatNumber, plural, distinctColour, remember */
'use strict';

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Replaces the content of an element.
 * @param {string} id
 * @param {...(Node | string)} children
 */
function fill(id, ...children) {
  byId(id).replaceChildren(...children);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** @returns {unknown} */
function readData(id = 'data') {
  return JSON.parse(byId(id).textContent || '');
}

const collator = new Intl.Collator('en', {numeric: true});
const wholeFormat = new Intl.NumberFormat('en-US', {maximumFractionDigits: 1});
const smallFormat = new Intl.NumberFormat('en-US', {maximumSignificantDigits: 4});

/** @param {number | null} value */
function formatNumber(value) {
  if (value === null) return '';
  return (Math.abs(value) >= 100 ? wholeFormat : smallFormat).format(value);
}

/**
 * @param {number} count
 * @param {string} noun
 */
function plural(count, noun) {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/**
 * The same as distinct_colour in look.cpp.
 * @param {number} index
 */
function distinctColour(index) {
  const colours = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#882255',
    '#999933', '#332288', '#8c510a', '#aa4499', '#44aa99'];
  return colours[index] || `hsl(${index * 137.508 % 360}, 62%, ${[42, 55, 66][index % 3]}%)`;
}

/**
 * Stores the page's state in the browser's history, for Back and for a reload.
 * @param {unknown} state
 * @param {string} [address]
 */
function remember(state, address) {
  try {
    history.replaceState(state, '', address);
  } catch (error) {
    // A notebook's frame has no address, and Safari limits how often one may change.
    if (!(error instanceof DOMException)) throw error;
  }
}
