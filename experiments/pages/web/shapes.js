// Paints the signs of a scene on a canvas.
/* exported INK, MUTED, freshContext, paintSign */
'use strict';

const INK = '#1c2430';
const MUTED = '#5d6877';

/**
 * Clears a canvas, and gives it `ratio` pixels to the unit. By default it fits its element.
 * @param {HTMLCanvasElement} canvas
 */
function freshContext(canvas, width = canvas.clientWidth, height = canvas.clientHeight,
  ratio = devicePixelRatio) {
  canvas.width = width * ratio;
  canvas.height = height * ratio;
  const context = canvas.getContext('2d');
  if (!context) throw new Error('this browser cannot draw on a canvas');
  context.scale(ratio, ratio);
  return context;
}

/**
 * @param {Point[]} curve Its start, its control point and its end; or a node's one point.
 * @param {number} share
 */
function pointAlong([from, control = from, to = from], share) {
  const along = (/** @type {'x' | 'y'} */ axis) => (1 - share) ** 2 * from[axis] +
    2 * share * (1 - share) * control[axis] + share ** 2 * to[axis];
  return {x: along('x'), y: along('y')};
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {{sign: Sign, colour: string}} look
 * @param {Point[]} points A curve as above, or the corners of a cell.
 * @param {number} travelled
 * @param {number} size
 */
function paintSign(context, {sign, colour}, points, travelled, size) {
  const [from, control, to] = points;
  const {x, y} = pointAlong(points, travelled);
  const trace = (/** @type {number[][]} */ ...corners) => corners.forEach(([across, down], i) =>
    context[i === 0 ? 'moveTo' : 'lineTo'](across, down));
  context.beginPath();
  context.lineJoin = 'round';
  context.fillStyle = context.strokeStyle = colour;
  context.lineWidth = sign === 'line' ? size : sign === 'cross' ? Math.max(2, 0.5 * size)
    : sign === 'ring' ? 2 : 1.4;
  if (sign === 'disc' || sign === 'ring') context.arc(x, y, size, 0, 2 * Math.PI);
  if (sign === 'square') context.rect(x - size, y - size, 2 * size, 2 * size);
  if (sign === 'diamond') trace([x - size, y], [x, y - size], [x + size, y], [x, y + size]);
  if (sign === 'cell') trace(...[...points, from].map((corner) => [corner.x, corner.y]));
  if (sign === 'line') {
    context.moveTo(from.x, from.y);
    context.quadraticCurveTo(control.x, control.y, to.x, to.y);
  }
  for (const slope of sign === 'cross' ? [-size, size] : []) {
    trace([x - size, y - slope], [x + size, y + slope]);
  }
  if (sign === 'arrowhead') {
    const next = pointAlong(points, travelled + 0.01);
    const angle = Math.atan2(next.y - y, next.x - x);
    const [cos, sin] = [size * Math.cos(angle), size * Math.sin(angle)];
    trace(...[[1.2, 0], [-1, 0.9], [-1, -0.9], [1.2, 0]]
      .map(([ahead, aside]) => [x + ahead * cos - aside * sin, y + ahead * sin + aside * cos]));
    context.strokeStyle = 'white';
  }
  const isSolid = sign === 'disc' || sign === 'square' || sign === 'diamond';
  if (!isSolid) context.stroke();
  if (isSolid || sign === 'arrowhead' || sign === 'cell') context.fill();
}
