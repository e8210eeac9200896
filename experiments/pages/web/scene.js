// Selects the shapes, the key and the labels of one round from the scene that scene.hpp describes.
/* exported clamp, curveOf, countMessages, shapesAt, keyOf, labelsAt */
'use strict';

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {'disc' | 'square' | 'diamond' | 'ring' | 'cell' | 'line' | 'arrowhead' | 'cross'} Sign
 * @typedef {{sign: Sign, colour: string, name: string, scale: number}} Look
 * @typedef {{place: number, look: number, first: number, rounds: number}} Item
 * @typedef {Item & {phase: number, tag: number, words: string}} Message Spaces separate the words.
 * @typedef {{role: string, view: string, onLinks: boolean, size: number[], looks: Look[],
 *            items: Item[], isCounted: boolean, many: string, fixedPlace: number}} Layer
 * @typedef {{layer: Layer, look: Look, place: number, travelled: number, item: Item}} Shape
 * @typedef {{look: Look, count: number | null}} KeyLine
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
 * @property {[number, number]} units The limits of the gap in pixels, as it sets the shapes' sizes.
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
 * Restores the lists of objects that packed() in replay_data.cpp wrote column by column.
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

const replay = /** @type {ReplayData} */ (readData());
const scene = /** @type {Scene} */ (unpack(replay.scene));
const [messageLayer] = scene.layers.filter(({role}) => role === 'messages');
const allMessages = /** @type {Message[]} */ (messageLayer.items);

/** @type {(value: number, least: number, most: number) => number} */
const clamp = (value, least, most) => Math.min(most, Math.max(least, value));
/** @type {(message: Item) => boolean} */
const isLost = ({look}) => messageLayer.looks[look].sign === 'cross';
/** @type {(round: number) => (item: Item) => boolean} */
const isShownIn = (round) => ({first, rounds}) => first <= round && round < first + rounds;

/**
 * The node that an arc leaves, and the one that it enters.
 * @param {number} arc
 */
function endsOf(arc) {
  const {from, to} = scene.links[arc >> 1];
  return arc & 1 ? [to, from] : [from, to];
}

/**
 * A link's curve on the canvas, or a node's point.
 * @param {Point[]} places Of the nodes on the canvas.
 * @param {boolean} onLink
 * @param {number} place
 */
function curveOf(places, onLink, place) {
  if (!onLink) return [places[place]];
  const [a, b] = endsOf(place).map((v) => places[v]);
  const bend = 2 * scene.arcs[place].bend;
  return [a, {x: (a.x + b.x) / 2 + bend * (b.y - a.y), y: (a.y + b.y) / 2 - bend * (b.x - a.x)}, b];
}

/**
 * The messages so far on each link, and the lost ones on each arc.
 * @param {number} round
 */
function countMessages(round) {
  const loads = scene.links.map(() => 0);
  const losses = [...loads, ...loads];
  for (const message of allMessages) {
    if (message.first > round) break;
    loads[message.place >> 1] += 1;
    if (isLost(message)) losses[message.place] += 1;
  }
  return {loads, losses};
}

/**
 * @param {number} round
 * @param {number} passed How much of the round has passed, from 0 to 1.
 */
function shapesAt(round, view = 'state', passed = 0) {
  return scene.layers.filter((layer) => !layer.view || layer.view === view).flatMap((layer) =>
    layer.items.filter(isShownIn(round)).map((item) => {
      const look = layer.looks[item.look];
      const travelled = Math.min(layer.fixedPlace || (round - item.first + passed) / item.rounds,
        look.sign === 'cross' ? scene.placeOfLoss : 1);
      return {layer, look, place: item.place, travelled, item};
    }));
}

/**
 * The named looks among the shapes, layer by layer, as in Scene::key_at().
 * @param {Shape[]} shapes
 * @returns {KeyLine[]}
 */
function keyOf(shapes) {
  return scene.layers.flatMap((layer) => {
    /** @type {Map<string, KeyLine>} */
    const byName = new Map();
    for (const {look} of shapes.filter((shape) => shape.layer === layer && shape.look.name)) {
      const line = byName.get(look.name + look.colour) || {look, count: layer.isCounted ? 0 : null};
      if (line.count !== null) line.count += 1;
      byName.set(look.name + look.colour, line);
    }
    const lines = [...byName.values()].sort((a, b) => collator.compare(a.look.name, b.look.name));
    const own = lines.filter(({look}) => look.sign === layer.looks[0].sign);
    const others = lines.filter(({look}) => look.sign !== layer.looks[0].sign);
    const many = [{look: {...layer.looks[0], name: layer.many}, count: null}];
    return [...(own.length > scene.mostLooksInKey ? many : own), ...others];
  });
}

/**
 * The labels as they were placed for the next smaller zoom level. Their offsets grow with the
 * network and their text does not, so they cannot overlap.
 * @param {string} list
 * @param {number} scale
 */
function labelsAt(list, scale) {
  const {labels, scales, moves} = scene.labels[list];
  const level = scales.slice(0, -1).filter((other) => other <= scale).length - 1;
  const growth = Math.min(scale, scales[level + 1]) / scales[level] / 10;
  const latest = new Map(moves.filter((move) => move.level <= level).map((m) => [m.label, m]));
  return [...latest.values()].filter(({along}) => along >= 0).map(({label, along, x, y, align}) =>
    ({...labels[label], along: along / 100, offset: {x: growth * x, y: -growth * y}, align}));
}
