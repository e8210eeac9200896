// Draws the network at one step of the run, as the drop-down lists ask for it.
/* exported nodeAt, selectNext, visibleShapes, drawNetwork */
'use strict';

const LABEL_COLOURS = {name: INK, data: '#0b5c8f', link: MUTED};
const viewList = /** @type {HTMLSelectElement} */ (byId('view'));
const colourList = /** @type {HTMLSelectElement} */ (byId('colouring'));
const nodeList = /** @type {HTMLSelectElement} */ (byId('node-list'));

/** Negative if none is selected. */
const selectedNode = () => Number(nodeList.value);
/** The selected node's table, at the result. It colours and labels the nodes. */
const shownTable = () => tableOf(run.result && viewList.value === 'state' ? selectedNode() : -1);
/** The typical distance between nodes on the canvas, which sets the sizes of shapes. */
const shapeUnit = () => clamp(scene.gap * camera.scale, ...scene.units);

/**
 * Negative if no node is near.
 * @param {Point} point On the canvas.
 */
function nodeAt({x, y}) {
  const away = camera.onCanvas(scene.places).map((p) => Math.hypot(p.x - x, p.y - y));
  const least = Math.min(...away);
  return least < Math.max(18, shapeUnit() / 2) ? away.indexOf(least) : -1;
}

/** Zooms by the factor, and moves the view to the selected node, if there is one. */
function lookAtSelected(factor = 1) {
  camera.look(camera.zoom * factor, scene.places[selectedNode()] || camera.centre);
}

/** @param {1 | -1} direction In the list, whose first entry is not a node. */
function selectNext(direction) {
  const next = nodeList.selectedIndex + direction;
  nodeList.selectedIndex = next < 1 ? nodeList.length - 1 : next % nodeList.length || 1;
  lookAtSelected();
}

/**
 * Colours the nodes by the table, in place of their groups.
 * @param {Shape[]} shapes
 */
function withTable(shapes) {
  const table = shownTable();
  if (table.size === 0) return shapes;
  const [least, most] = [Math.min(...table.values()), Math.max(...table.values())];
  const nodes = shapes.filter(({layer}) => layer.role === 'nodes');
  const coloured = [...table].map(([v, value]) => ({...nodes[v], look: {...nodes[v].look,
    colour: `color-mix(in srgb, #fdd9a0, #8c1d04 ${100 * (value - least) / (most - least) || 0}%)`,
    name: value === least || value === most ? `${replay.legend.table}: ${value}` : ''}}));
  return shapes.filter(({layer}) => !['groups', 'regions'].includes(layer.role)).concat(coloured);
}

/**
 * Colours the messages by their tags or their first words, if the user asked for that.
 * @param {Shape[]} shapes
 */
function withMessageColours(shapes) {
  const colouring = colourList.value;
  return colouring === 'phase' ? shapes : shapes.map((shape) => {
    if (shape.layer !== messageLayer || isLost(shape.item)) return shape;
    const {tag, words} = /** @type {Message} */ (shape.item);
    const [word] = words.split(' ');
    const [kind, name] = colouring === 'tag' ? [tag, tagText(tag)]
      : [word, word ? `first word ${word}` : 'no words'];
    const colour = kind === '' ? MUTED : distinctColour(Math.abs(Number(kind)) % 9973);
    return {...shape, look: {...shape.look, colour, name}};
  });
}

function visibleShapes() {
  return withMessageColours(withTable(shapesAt(run.sceneRound, viewList.value, player.passed)));
}

// The current loads and table entries go into the room that was reserved for them.
function visibleLabels() {
  if (viewList.value === 'load') {
    const {loads} = countMessages(run.sceneRound);
    return labelsAt('load', camera.scale).map((label) =>
      label.kind === 'link' ? {...label, text: String(loads[label.place >> 1] || '')} : label);
  }
  const table = shownTable();
  const list = table.size > 0 ? 'table' : run.result && scene.labels.result ? 'result' : 'run';
  return labelsAt(list, camera.scale).map((label) => {
    const value = label.kind === 'name' ? table.get(label.place) : undefined;
    return value === undefined ? label : {...label, text: `${label.text}: ${formatNumber(value)}`};
  });
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Point[]} places Of the nodes on the canvas.
 * @param {number} radius Of the selected node, whose name is shown even if it has no room.
 */
function paintLabels(context, places, radius) {
  const [labels, selected] = [visibleLabels(), selectedNode()];
  if (selected >= 0 && !labels.some(({kind, place}) => kind === 'name' && place === selected)) {
    labels.push({kind: 'name', place: selected, text: scene.names[selected], along: 0,
      offset: {x: 0, y: -radius - 8}, align: 0});
  }
  Object.assign(context, {font: `${scene.fontSize}px system-ui, sans-serif`,
    textBaseline: 'middle', strokeStyle: '#fffc', lineWidth: 3});
  const {clientWidth, clientHeight} = networkCanvas;
  for (const {kind, place, text, along, offset, align} of labels) {
    const {x, y} = pointAlong(curveOf(places, kind === 'link', place), along);
    if (!text || x < -300 || y < -50 || x > clientWidth + 300 || y > clientHeight + 50) continue;
    context.textAlign = align < 0 ? 'right' : align > 0 ? 'left' : 'center';
    if (offset.x === 0 && offset.y === 0) {
      const width = context.measureText(text).width + 2;
      context.fillStyle = 'white';
      context.fillRect(x - width / 2, y - scene.fontSize / 2, width, scene.fontSize);
    }
    context.fillStyle = LABEL_COLOURS[kind];
    context.strokeText(text, x + offset.x, y + offset.y);
    context.fillText(text, x + offset.x, y + offset.y);
  }
}

/** @param {Shape[]} shapes */
function drawNetwork(shapes) {
  const context = freshContext(networkCanvas);
  const [places, unit, selected] = [camera.onCanvas(scene.places), shapeUnit(), selectedNode()];
  const sizeOf = (/** @type {Shape} */ {layer: {size: [share, least, extra]}, look}) =>
    Math.max(least, share * look.scale * unit) + extra;
  const paint = (/** @type {Shape} */ shape) => paintSign(context, shape.look,
    shape.look.sign === 'cell' ? camera.onCanvas(scene.cells[shape.place])
      : curveOf(places, shape.layer.onLinks, shape.place), shape.travelled, sizeOf(shape));
  // Messages go over the labels, so that none is hidden.
  shapes.filter(({layer}) => layer !== messageLayer).forEach(paint);
  const own = shapes.filter(({layer, place}) => !layer.onLinks && place === selected);
  const radius = Math.max(...own.map(sizeOf)) + 4;
  if (selected >= 0) paintSign(context, {sign: 'ring', colour: INK}, [places[selected]], 0, radius);
  paintLabels(context, places, radius);
  shapes.filter(({layer}) => layer === messageLayer).forEach(paint);
}
