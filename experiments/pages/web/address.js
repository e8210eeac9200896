// Keeps the page's URL in line with its view, as in #round=40&view=load&node=7&zoom=3.
/* exported noteAddress, followAddress */
'use strict';

/** The address that was written or read last. */
let notedAddress = '';
let isAddressFresh = false;

function currentAddress() {
  const parts = [run.step === lastStep ? 'result' : `round=${run.round}`];
  if (viewList.value !== replay.view) parts.push(`view=${viewList.value}`);
  if (colourList.value !== 'phase') parts.push(`colour=${colourList.value}`);
  if (selectedNode() >= 0) parts.push(`node=${encodeURIComponent(replay.keys[selectedNode()])}`);
  if (camera.zoom > 1) {
    const [zoom, x, y] = [camera.zoom, camera.centre.x, camera.centre.y]
      .map((value) => Number(value.toFixed(4)));
    parts.push(`zoom=${zoom}`, `at=${x},${y}`);
  }
  return `#${parts.join('&')}`;
}

// Browsers limit how often a URL may change, so a change waits if the previous one was recent.
function noteAddress() {
  if (isAddressFresh || currentAddress() === notedAddress) return;
  notedAddress = currentAddress();
  remember(null, notedAddress);
  isAddressFresh = true;
  setTimeout(() => {
    isAddressFresh = false;
    noteAddress();
  }, 350);
}

function followAddress() {
  const asked = new URLSearchParams(location.hash.slice(1));
  const round = asked.has('result') ? 'result' : asked.get('round') || replay.round;
  player.stopAt(lastStep);
  if (round !== 'result') run.goToRound(Number(round));
  const showsLoad = !replay.isSolver && (asked.get('view') || replay.view) === 'load';
  viewList.value = showsLoad ? 'load' : 'state';
  colourList.value = ['tag', 'word'].find((kind) => kind === asked.get('colour')) || 'phase';
  const [byKey, byName] = [replay.keys, scene.names]
    .map((list) => list.findIndex((name) => name === asked.get('node')));
  nodeList.value = String(byKey < 0 ? byName : byKey);
  const [x, y = NaN] = (asked.get('at') || '').split(',').map(parseFloat);
  camera.look(Number(asked.get('zoom')), Number.isNaN(x) && scene.places[selectedNode()] || {x, y});
  notedAddress = currentAddress();
}
