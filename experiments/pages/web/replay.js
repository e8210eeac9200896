// The replay's controls and side panel. refresh() draws the whole page after any change.
'use strict';

const slider = /** @type {HTMLInputElement} */ (byId('slider'));

/**
 * Performs the action on each event of this type, and then draws the page.
 * @param {EventTarget} target
 * @param {string} type
 */
function on(target, type, action = () => {}) {
  target.addEventListener(type, () => {
    action();
    refresh();
  });
}

const phaseRows = replay.phases.map((name, phase) => {
  const dot = make('i', '');
  dot.style.background = distinctColour(phase);
  const count = make('span', 'count');
  const button = make('button', '', dot, name, count);
  on(button, 'click', () => player.stopAt(activeRounds.findIndex((r) => r.counts[phase] > 0) + 1));
  return {button, count};
});

function describeStep() {
  if (run.step === 0) return ['Start', replay.captions[0] || 'Press Play, or drag the slider.'];
  if (run.result) return ['Result', run.result.text];
  if (run.step === lastStep) return ['Stopped', `after round ${formatNumber(run.round)}`];
  if (replay.captions.length > 0) {
    return [`Move ${run.round} of ${replay.captions.length - 1}`, replay.captions[run.round]];
  }
  const sent = run.waited > 0 ? 0 : activeRounds[run.step - 1].total;
  const {inFlight} = run;
  const lost = inFlight.filter(isLost).length;
  const parts = [`${plural(sent, 'message')} sent`];
  if (lost > 0) parts.push(`${formatNumber(lost)} of them lost`);
  if (inFlight.length > sent) {
    parts.push(`${formatNumber(inFlight.length - sent)} from earlier rounds in transit`);
  }
  const of = replay.outcome ? ` of ${formatNumber(replay.outcome.rounds)}` : '';
  return [`Round ${formatNumber(run.round)}${of}`, parts.join(', ')];
}

function refresh() {
  const shapes = visibleShapes();
  drawNetwork(shapes);
  const [heading, state] = describeStep();
  fill('round', heading);
  fill('state', state);
  fill('key', ...keyOf(shapes).map(keyLine));
  fill('node', ...describeNode(selectedNode()));
  fill('log', ...describeLog(selectedNode()));
  fill('links', ...describeLinks());
  fill('play', player.isPlaying ? 'Pause' : 'Play');
  slider.value = String(run.step);
  slider.setAttribute('aria-valuetext', heading);
  const [inFlight, past] = [run.inFlight, activeRounds.slice(0, run.step)];
  phaseRows.forEach(({button, count}, phase) => {
    button.setAttribute('aria-current', String(inFlight.some((m) => m.phase === phase)));
    count.textContent = formatNumber(past.reduce((sum, {counts}) => sum + counts[phase], 0));
  });
  drawTimeline();
  if (!player.isPlaying) noteAddress();
}

function savePicture() {
  const [heading, state] = describeStep();
  const paragraphs = run.step === 0 ? [] : state.split('\n');
  if (replay.outcome && !run.result) paragraphs.push(`Final answer: ${replay.outcome.verdict}`);
  const {texts} = replay;
  paragraphs.push(texts.error, replay.problem, texts.facts, texts['node-data']);
  const picture = pictureOf(`${texts.protocol} · ${heading}`, paragraphs.filter((text) => text));
  const download = `${texts.protocol}-${run.step === lastStep ? 'result' : run.round}.png`;
  Object.assign(make('a', ''), {href: picture.toDataURL(), download}).click();
}

function showFacts() {
  document.title = `${replay.texts.protocol} · congest replay`;
  for (const [id, text] of Object.entries(replay.texts)) fill(id, text);
  const metrics = replay.outcome ? replay.outcome.metrics : [];
  fill('metrics', ...listing('Metrics', 'of the whole run',
    metrics.map(([name, value]) => pairLine(name, formatNumber(value)))));
  fill('phase-list', ...phaseRows.map((row) => row.button));
  fill('peak', formatNumber(peakMessages));
  const {names} = scene;
  const nodesByName = [...names.keys()].sort((u, v) => collator.compare(names[u], names[v]));
  nodeList.append(...nodesByName.map((v) => new Option(names[v], String(v))));
  document.body.classList.toggle('solver', replay.isSolver);
  document.body.classList.toggle('still', replay.isSolver && replay.rounds.length === 0);
  slider.max = String(lastStep);
  // The slowest speed that plays the whole run within 40 seconds.
  const speeds = [...speedList.options].map((option) => option.value);
  speedList.value = speeds.find((speed) => lastStep / Number(speed) <= 40) || String(speeds.pop());
}

function listenToControls() {
  const buttons = {'play': ' ', 'back': 'ArrowLeft', 'forward': 'ArrowRight', 'to-end': 'End',
    'zoom-in': '+', 'zoom-out': '-', 'reset': '0'};
  for (const [id, key] of Object.entries(buttons)) on(byId(id), 'click', keyActions[key]);
  on(byId('save'), 'click', savePicture);
  on(viewList, 'change');
  on(colourList, 'change');
  on(nodeList, 'change', lookAtSelected);
  on(slider, 'input', () => player.stopAt(Number(slider.value)));
  on(window, 'resize');
  on(window, 'hashchange', followAddress);
  // Neither event fires when a finger only scrolls the page past the timeline.
  timeline.onclick = timeline.onmousemove = (event) => {
    if (event.type === 'mousemove' && event.buttons !== 1) return;
    player.stopAt(Math.round(lastStep * event.offsetX / timeline.clientWidth));
    refresh();
  };
}

showFacts();
listenToControls();
listenToGestures();
listenToKeys();
followAddress();
refresh();
