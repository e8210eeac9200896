// Selects the shapes, the key and the labels of one round from the scene that scene.hpp describes.
/* exported unpack, shapesAt, keyOf, labelsAt, endsOf, countMessages */
'use strict';

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {'disc' | 'square' | 'diamond' | 'ring' | 'cell' | 'line' | 'arrowhead' | 'cross'} Sign
 * @typedef {{sign: Sign, colour: string, name: string, scale: number}} Look
 * @typedef {{place: number, look: number, first: number, rounds: number}} Item
 * @typedef {{role: string, view: string, onLinks: boolean, size: number[], looks: Look[],
 *            items: Item[], isCounted: boolean, many: string, fixedPlace: number}} Layer
 * @typedef {{layer: Layer, look: Look, place: number, travelled: number, item: Item}} Shape
 * @typedef {{look: Look, count?: number}} KeyLine
 * @typedef {{kind: 'name' | 'data' | 'link', place: number, text: string}} Label
 * @typedef {Record<'level' | 'label' | 'along' | 'x' | 'y' | 'align', number>} LabelMove
 *
 * @typedef {object} Scene
 * @property {{from: number, to: number}[]} links The edges, then other pairs that the clique used.
 * @property {{bend: number}[]} arcs
 * @property {Point[]} places
 * @property {Point[]} bounds Two opposite corners.
 * @property {Point[][]} cells
 * @property {number} gap
 * @property {number[]} units The limits of the gap in pixels, when it sets the sizes of shapes.
 * @property {number} resultRound
 * @property {Layer[]} layers
 * @property {string[]} names
 * @property {Record<string, {labels: Label[], scales: number[], moves: LabelMove[]}>} labels
 * @property {number} fontSize
 * @property {number} mostLooksInKey
 * @property {number} restingPlace
 * @property {number} placeOfLoss
 */

/**
 * Restores the lists of objects that PackedTable in replay_data.cpp wrote column by column.
 * @param {any} value
 */
function unpack(value) {
  if (typeof value !== 'object' || value === null) return value;
  if (!value.packed) {
    for (const key of Object.keys(value)) value[key] = unpack(value[key]);
    return value;
  }
  /** @type {Record<string, unknown>[]} */
  const rows = [];
  for (const [name, column] of Object.entries(value.packed)) {
    let at = 0;
    for (const entry of column) {
      const [cell, count] = Array.isArray(entry) ? entry : [entry, 1];
      for (const end = at + count; at < end; at += 1) (rows[at] = rows[at] || {})[name] = cell;
    }
  }
  return rows;
}

/**
 * The node that an arc leaves, and the one that it enters.
 * @param {Scene} scene
 * @param {number} arc
 */
function endsOf({links}, arc) {
  const {from, to} = links[arc >> 1];
  return arc & 1 ? [to, from] : [from, to];
}

/**
 * The messages so far on each link, and the lost ones on each arc.
 * @param {Scene} scene
 * @param {number} round
 */
function countMessages(scene, round) {
  const [{items, looks}] = scene.layers.filter(({role}) => role === 'messages');
  const loads = scene.links.map(() => 0);
  const losses = [...loads, ...loads];
  for (const {place, look, first} of items) {
    if (first > round) break;
    loads[place >> 1] += 1;
    if (looks[look].sign === 'cross') losses[place] += 1;
  }
  return {loads, losses};
}

/**
 * @param {Scene} scene
 * @param {number} round
 * @param {string} view
 * @param {number} passed How much of the round has passed, from 0 to 1.
 */
function shapesAt(scene, round, view, passed) {
  const isOn = (/** @type {Item} */ {first, rounds}) => first <= round && round < first + rounds;
  return scene.layers.filter((layer) => !layer.view || layer.view === view).flatMap((layer) =>
    layer.items.filter(isOn).map((item) => {
      const look = layer.looks[item.look];
      const travelled = Math.min(layer.fixedPlace || (round - item.first + passed) / item.rounds,
        look.sign === 'cross' ? scene.placeOfLoss : 1);
      return {layer, look, place: item.place, travelled, item};
    }));
}

/**
 * The named looks among the shapes, layer by layer, as in Scene::key_at().
 * @param {Scene} scene
 * @param {Shape[]} shapes
 * @returns {KeyLine[]}
 */
function keyOf({layers, mostLooksInKey}, shapes) {
  return layers.flatMap((layer) => {
    /** @type {Map<Look, number>} */
    const counts = new Map();
    for (const {look} of shapes.filter((shape) => shape.layer === layer && shape.look.name)) {
      counts.set(look, (counts.get(look) || 0) + 1);
    }
    const lines = [...counts].sort(([a], [b]) => collator.compare(a.name, b.name))
      .map(([look, count]) => layer.isCounted ? {look, count} : {look});
    const own = lines.filter(({look}) => look.sign === layer.looks[0].sign);
    const others = lines.filter(({look}) => look.sign !== layer.looks[0].sign);
    const many = [{look: {...layer.looks[0], name: layer.many}}];
    return [...(own.length > mostLooksInKey ? many : own), ...others];
  });
}

/**
 * The labels as they were placed for the next smaller zoom level. Their offsets grow with the
 * network and their text does not, so they cannot overlap.
 * @param {Scene} scene
 * @param {string} list
 * @param {number} scale
 */
function labelsAt(scene, list, scale) {
  const {labels, scales, moves} = scene.labels[list];
  const level = scales.slice(0, -1).filter((other) => other <= scale).length - 1;
  const growth = Math.min(scale, scales[level + 1]) / scales[level] / 10;
  const latest = new Map(moves.filter((move) => move.level <= level).map((m) => [m.label, m]));
  return [...latest.values()].filter(({along}) => along >= 0).map(({label, along, x, y, align}) =>
    ({...labels[label], along: along / 100, offset: {x: growth * x, y: -growth * y}, align}));
}
