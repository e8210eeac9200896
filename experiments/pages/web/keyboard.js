// The replay's keys.
/* exported listenToKeys */
'use strict';

const ZOOM_STEP = 1.5;

/** @type {(x: number, y: number) => void} */
const slideView = (x, y) => camera.move(1, {x: 80 * x, y: 80 * y}, {x: 0, y: 0});

/** @type {Record<string, () => void>} */
const keyActions = {
  ' ': () => player.isPlaying ? player.pause() : player.play(),
  'ArrowLeft': () => player.stopAt(run.waited > 0 ? run.step : run.step - 1),
  'ArrowRight': () => player.stopAt(run.step + 1),
  'Home': () => player.stopAt(0),
  'End': () => player.stopAt(lastStep),
  '+': () => lookAtSelected(ZOOM_STEP),
  '=': () => lookAtSelected(ZOOM_STEP),
  '-': () => lookAtSelected(1 / ZOOM_STEP),
  '0': () => camera.look(1, camera.centre),
  'n': () => selectNext(1),
  'p': () => selectNext(-1),
  'Escape': () => { nodeList.selectedIndex = 0; },
  'Shift ArrowLeft': () => slideView(-1, 0),
  'Shift ArrowRight': () => slideView(1, 0),
  'Shift ArrowUp': () => slideView(0, -1),
  'Shift ArrowDown': () => slideView(0, 1),
};

function listenToKeys() {
  const isPlain = (/** @type {KeyboardEvent} */ event) =>
    !event.altKey && !event.ctrlKey && !event.metaKey;
  window.addEventListener('keydown', (event) => {
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const action = event.shiftKey && keyActions[`Shift ${key}`] || keyActions[key];
    // Space plays wherever the focus is, and Enter operates the controls. A drop-down list needs
    // the arrows and letters for itself.
    const isForList = event.target instanceof HTMLSelectElement && key !== 'Escape' && key !== ' ';
    if (!action || !isPlain(event) || isForList) return;
    event.preventDefault();
    if (key === ' ' && event.repeat) return;
    action();
    refresh();
  });
  // Firefox presses the focused button when Space is released.
  window.addEventListener('keyup', (event) => {
    if (event.key === ' ' && isPlain(event)) event.preventDefault();
  });
}
