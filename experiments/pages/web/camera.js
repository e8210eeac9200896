// Which part of the network is in view, and the gestures that change that.
/* exported listenToGestures */
'use strict';

const MOST_ZOOM = 100;
const networkCanvas = /** @type {HTMLCanvasElement} */ (byId('network'));

const camera = {
  zoom: 1,
  /** The point of the scene in the middle of the canvas. */
  centre: {x: NaN, y: NaN},

  /** Pixels for each unit of the scene. */
  get scale() {
    const [low, high] = scene.bounds;
    return this.zoom * Math.min(networkCanvas.clientWidth / (high.x - low.x),
      networkCanvas.clientHeight / (high.y - low.y));
  },

  /** @param {Point[]} points Of the scene. */
  onCanvas(points) {
    const {scale, centre} = this;
    const {clientWidth, clientHeight} = networkCanvas;
    return points.map(({x, y}) => ({x: clientWidth / 2 + (x - centre.x) * scale,
      y: clientHeight / 2 - (y - centre.y) * scale}));
  },

  /**
   * The centre stays inside the network, so that the network is always visible.
   * @param {number} zoom
   * @param {Point} centre
   */
  look(zoom, centre) {
    this.zoom = clamp(zoom || 1, 1, MOST_ZOOM);
    const [low, high] = scene.bounds;
    const within = (/** @type {'x' | 'y'} */ axis) => this.zoom === 1 || Number.isNaN(centre[axis])
      ? (low[axis] + high[axis]) / 2 : clamp(centre[axis], low[axis], high[axis]);
    this.centre = {x: within('x'), y: within('y')};
    // A finger scrolls the page, unless the view is zoomed in.
    networkCanvas.style.touchAction = this.zoom === 1 ? 'pan-y' : 'none';
  },

  /**
   * Zooms, and moves the point of the scene that was at `from` on the canvas to `to`.
   * @param {number} factor
   * @param {Point} from
   * @param {Point} to
   */
  move(factor, from, to = from) {
    const {scale: before, centre} = this;
    this.look(this.zoom * factor, centre);
    const shift = (/** @type {'x' | 'y'} */ axis, /** @type {number} */ side) =>
      (from[axis] - side / 2) / before - (to[axis] - side / 2) / this.scale;
    this.look(this.zoom, {x: centre.x + shift('x', networkCanvas.clientWidth),
      y: centre.y - shift('y', networkCanvas.clientHeight)});
  },
};

// One pointer drags, two pinch, the wheel zooms, and a tap selects a node.
function listenToGestures() {
  /** @type {Map<number, Point>} */
  const pointers = new Map();
  const placeOf = (/** @type {MouseEvent} */ event) => ({x: event.offsetX, y: event.offsetY});
  const grip = () => {
    const [a, b = a] = pointers.values();
    return {x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, width: Math.hypot(a.x - b.x, a.y - b.y) || 1};
  };
  let dragged = 0;
  networkCanvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    dragged = pointers.size === 0 ? 0 : Infinity;
    pointers.set(event.pointerId, placeOf(event));
    networkCanvas.setPointerCapture(event.pointerId);
  };
  networkCanvas.onpointermove = (event) => {
    if (!pointers.has(event.pointerId)) return;
    const before = grip();
    pointers.set(event.pointerId, placeOf(event));
    const after = grip();
    dragged += Math.hypot(after.x - before.x, after.y - before.y);
    camera.move(after.width / before.width, before, after);
    refresh();
  };
  networkCanvas.onpointerup = networkCanvas.onpointercancel =
    (event) => pointers.delete(event.pointerId);
  // Two fingers that move up together must not start to scroll the page.
  networkCanvas.addEventListener('touchmove', (event) => {
    if (event.touches.length > 1 && event.cancelable) event.preventDefault();
  }, {passive: false});
  networkCanvas.onclick = (event) => {
    if (dragged > 6) return;
    nodeList.value = String(nodeAt(placeOf(event)));
    refresh();
  };
  networkCanvas.addEventListener('wheel', (event) => {
    if (camera.zoom === 1 && event.deltaY >= 0 && !event.ctrlKey) return;
    event.preventDefault();
    // A pinch on a touchpad comes as a wheel with Ctrl, in smaller steps.
    camera.move(Math.exp(-event.deltaY / (event.ctrlKey ? 100 : 400)), placeOf(event));
    refresh();
  }, {passive: false});
}
