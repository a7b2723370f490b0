"use strict";

/**
 * @typedef {{name: string, index: number, length: number, start: number, end: number, letters?: string}} Side
 * @typedef {{query: Side, target: Side, minus?: boolean, score: number, matches: number,
 *   mismatches: number, insertions: number, deletions: number, missing?: number, cigar?: string}} Row
 * @typedef {{records: number, group: number, names: string[], cells: (number|null)[]}} Heat
 * @typedef {{command: string, scoreOnly: boolean, penalty: string, results: number,
 *   bare: number, identities: number[], heat: Heat|null,
 *   text: boolean, missing: string, similar?: string[], matrix?: string}} Run
 * @typedef {{from: number, to: number, title: string}} Axis `from` is at the left or at the bottom.
 * @typedef {{svg: SVGElement, x: (value: number) => number, y: (value: number) => number}} Plot
 */

/** @type {(id: string) => HTMLElement} */
const byId = id => document.getElementById(id);

/** @type {Row[]} */
const rows = JSON.parse(byId("rows").textContent);
/** @type {Run} */
const run = JSON.parse(byId("run").textContent);

const numberFormat = new Intl.NumberFormat("en-US", {maximumFractionDigits: 6});
/** @type {(value: number) => string} */
const number = value => numberFormat.format(value + 0); // adding zero turns -0 into 0
/** @type {(share: number) => string} Only a whole share shows as 100%. */
const percent = share => (share < 1 ? Math.min(100 * share, 99.99) : 100).toFixed(2) + "%";
/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
/** @type {(word: string) => string} */
const capital = word => word.charAt(0).toUpperCase() + word.slice(1);
/** @type {(row: Row) => number} */
const knownOf = row => row.matches + row.mismatches + row.insertions + row.deletions;
/** @type {(row: Row) => number} */
const columnsOf = row => knownOf(row) + (row.missing ?? 0);
/** @type {(row: Row) => number} */
const identityOf = row => row.matches && row.matches / knownOf(row);

/** @type {(tag: string, text?: string, className?: string) => HTMLElement} */
function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), {textContent: text, className});
}

/** @type {(parent: Element|null, tag: string, attributes: Object<string, string|number>, text?: string) => SVGElement} */
function shape(parent, tag, attributes, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.textContent = text;
  parent?.append(node);
  return node;
}

/** @type {(id: string, text: string) => void} Shows a note, or hides it if it is empty. */
function note(id, text) {
  Object.assign(byId(id), {textContent: text, hidden: !text});
}

/** @type {(axis: Axis, most: number) => number[]} Round whole numbers along an axis. */
function ticks(axis, most) {
  const low = Math.min(axis.from, axis.to), high = Math.max(axis.from, axis.to);
  const rough = Math.max(1, (high - low) / most), power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find(factor => factor * power >= rough);
  const values = [];
  for (let value = Math.ceil(low / step) * step; value <= high; value += step) values.push(value);
  return values;
}

/** @type {(id: string, width: number, height: number, across: Axis, up: Axis) => Plot} Draws empty axes. */
function plot(id, width, height, across, up) {
  const left = 30 + 7 * number(Math.max(up.from, up.to)).length, right = width - 32, top = 8, bottom = height - 40;
  const svg = shape(null, "svg", {viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `${up.title} by ${across.title}`});
  /** @type {(axis: Axis, start: number, end: number) => (value: number) => number} */
  const scale = (axis, start, end) => value => start + (end - start) * (value - axis.from) / (axis.to - axis.from || 1);
  const x = scale(across, left, right), y = scale(up, bottom, top);
  for (const value of ticks(across, (right - left) / (28 + 7 * number(across.to).length))) {
    shape(svg, "line", {x1: x(value), x2: x(value), y1: top, y2: bottom, class: "grid"});
    shape(svg, "text", {x: x(value), y: bottom + 16, "text-anchor": "middle"}, number(value));
  }
  for (const value of ticks(up, 6)) {
    shape(svg, "line", {x1: left, x2: right, y1: y(value), y2: y(value), class: "grid"});
    shape(svg, "text", {x: left - 6, y: y(value) + 4, "text-anchor": "end"}, number(value));
  }
  shape(svg, "rect", {x: left, y: top, width: right - left, height: bottom - top, class: "frame"});
  shape(svg, "text", {x: (left + right) / 2, y: height - 5, "text-anchor": "middle"}, across.title);
  shape(svg, "text", {transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle"}, up.title);
  byId(id).replaceChildren(svg);
  return {svg, x, y};
}

/**
 * Sets a pager's label and buttons for the page that starts at item `first`.
 * @type {(id: string, noun: string, first: number, size: number, total: number, go: (first: number) => void) => void}
 */
function setPager(id, noun, first, size, total, go) {
  const [label, previous, next] = byId(id).children;
  label.textContent = total ? `${capital(noun)} ${number(first + 1)}–${number(Math.min(first + size, total))} of ${number(total)}` : `No ${noun}`;
  Object.assign(previous, {hidden: total <= size, disabled: first === 0, onclick: () => go(Math.max(0, first - size))});
  Object.assign(next, {hidden: total <= size, disabled: first + size >= total, onclick: () => go(first + size)});
}
