// The key, which lists what the network shows at this step, and the picture that includes it.
/* exported keyLine, pictureOf */
'use strict';

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Look} look
 * @param {Point} at
 */
function drawSign(context, look, {x, y}) {
  paintSign(context, look, [{x: x - 7, y}, {x, y}, {x: x + 7, y}], 0.5,
    look.sign === 'line' ? 1 + 3 * look.scale : look.sign === 'diamond' ? 7 : 5);
}

/** @param {KeyLine} line */
function keyLine({look, count}) {
  const context = freshContext(make('canvas', ''), 16, 16, 2);
  drawSign(context, look, {x: 8, y: 8});
  return make('li', '', context.canvas, make('span', '', look.name),
    make('span', 'count', formatNumber(count)));
}

/**
 * Breaks text at spaces into lines of this width.
 * @param {CanvasRenderingContext2D} context
 * @param {string} text
 * @param {number} width
 */
function wrapped(context, text, width) {
  /** @type {string[]} */
  const lines = [];
  for (const word of text.split(/\s+/)) {
    const longer = `${lines[lines.length - 1]} ${word}`;
    if (lines.length > 0 && context.measureText(longer).width <= width) lines.splice(-1, 1, longer);
    else lines.push(word);
  }
  return lines;
}

/**
 * The network as it is seen, with a heading, some paragraphs and the key to its right.
 * @param {string} heading
 * @param {string[]} paragraphs
 */
function pictureOf(heading, paragraphs) {
  const key = keyOf(visibleShapes());
  const {clientWidth: width, clientHeight: height} = networkCanvas;
  const font = '13px system-ui, sans-serif';
  const ruler = Object.assign(freshContext(make('canvas', ''), 1, 1, 2), {font});
  const lines = paragraphs.flatMap((text) => wrapped(ruler, text, 240));
  const keyTop = 54 + 18 * lines.length;
  const fullHeight = Math.max(height, keyTop + 20 * key.length);
  const context = freshContext(make('canvas', ''), width + 260, fullHeight, 2);
  context.fillStyle = 'white';
  context.fillRect(0, 0, width + 260, fullHeight);
  context.drawImage(networkCanvas, 0, 0, width, height);
  context.textBaseline = 'middle';
  context.fillStyle = INK;
  context.font = '600 14px system-ui, sans-serif';
  context.fillText(heading, width + 10, 20, 240);
  context.font = font;
  lines.forEach((line, i) => context.fillText(line, width + 10, 42 + 18 * i, 240));
  key.forEach(({look}, i) => {
    drawSign(context, look, {x: width + 18, y: keyTop + 20 * i});
    context.fillStyle = INK;
    context.fillText(look.name, width + 32, keyTop + 20 * i, 218);
  });
  return context.canvas;
}
