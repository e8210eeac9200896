// The replay's controls and side panel. refresh() sets them all from the run and the network.
'use strict';

const stored = /** @type {RunData & {scene: unknown}} */ (readData());
const replay = /** @type {ReplayData} */ ({...stored, ...unpack(stored.scene)});
const run = new Run(replay);
const network = new NetworkView(byId('network', HTMLCanvasElement), run, refresh);
const timeline = byId('timeline', HTMLCanvasElement);
const slider = byId('slider', HTMLInputElement);
const speed = byId('speed', HTMLSelectElement);
const view = byId('view', HTMLSelectElement);
const colouring = byId('colouring', HTMLSelectElement);
const nodeList = byId('node-list', HTMLSelectElement);
const player = new Player(run, () => Number(speed.value), refresh);
const address = new Address(network);
const peakMessages = run.totals.reduce((most, total) => Math.max(most, total), 0);

const phaseRows = replay.phases.map((name, phase) => {
  const dot = make('i', '');
  dot.style.background = distinctColour(phase);
  const count = make('span', 'count');
  const button = make('button', '', dot, name, count);
  button.addEventListener('click',
    () => player.stopAt(run.counts.findIndex((c) => c[phase] > 0) + 1));
  return {button, count};
});

function describeStep() {
  if (run.step === 0) return ['Start', replay.captions[0] || 'Press Play, or drag the slider.'];
  if (run.result) return ['Result', run.result.text];
  if (run.step === run.lastStep) return ['Stopped', `after round ${formatNumber(run.round)}`];
  if (replay.captions.length > 0) {
    return [`Move ${run.round} of ${replay.captions.length - 1}`, replay.captions[run.round]];
  }
  const sent = run.waited > 0 ? 0 : run.totals[run.step - 1];
  const {inFlight} = run;
  const lost = inFlight.filter((message) => message.isLost).length;
  const parts = [`${plural(sent, 'message')} sent`];
  if (lost > 0) parts.push(`${formatNumber(lost)} of them lost`);
  if (inFlight.length > sent) {
    parts.push(`${formatNumber(inFlight.length - sent)} from earlier rounds in transit`);
  }
  const of = replay.outcome ? ` of ${formatNumber(replay.outcome.rounds)}` : '';
  return [`Round ${formatNumber(run.round)}${of}`, parts.join(', ')];
}

function refresh() {
  network.draw(player.passed);
  view.value = network.view;
  colouring.value = network.messagesBy;
  nodeList.value = String(network.selected);
  const {inFlight, sentSoFar} = run;
  const [heading, state] = describeStep();
  byId('round', HTMLElement).textContent = heading;
  byId('state', HTMLElement).textContent = state;
  byId('key', HTMLElement).replaceChildren(...network.key.map(keyLine));
  byId('node', HTMLElement).replaceChildren(...describeNode(run, network.selected));
  byId('log', HTMLElement).replaceChildren(...describeLog(run, network.selected));
  byId('links', HTMLElement).replaceChildren(...describeLinks(run));
  byId('play', HTMLElement).textContent = player.isPlaying ? 'Pause' : 'Play';
  slider.value = String(run.step);
  slider.setAttribute('aria-valuetext', heading);
  phaseRows.forEach(({button, count}, phase) => {
    button.setAttribute('aria-current', String(inFlight.some((m) => m.phase === phase)));
    count.textContent = formatNumber(sentSoFar[phase]);
  });
  drawTimeline(timeline, run, peakMessages);
  if (!player.isPlaying) address.note();
}

function followAddress() {
  address.follow();
  player.pause();
}

function savePicture() {
  const link = make('a', '');
  const [heading, state] = describeStep();
  const paragraphs = run.step === 0 ? [] : state.split('\n');
  if (replay.outcome && !run.result) paragraphs.push(`Final answer: ${replay.outcome.verdict}`);
  const {texts} = replay;
  paragraphs.push(texts.error, replay.problem, texts.facts, texts['node-data']);
  link.href = pictureOf(network, `${texts.protocol} · ${heading}`,
    paragraphs.filter((text) => text)).toDataURL('image/png');
  link.download = `${texts.protocol}-${run.step === run.lastStep ? 'result' : run.round}.png`;
  link.click();
}

function showFacts() {
  document.title = `${replay.texts.protocol} · congest replay`;
  for (const [id, text] of Object.entries(replay.texts)) byId(id, HTMLElement).textContent = text;
  const metrics = replay.outcome ? replay.outcome.metrics : [];
  byId('metrics', HTMLElement).append(...listing('Metrics', 'of the whole run',
    metrics.map(([name, value]) => pairLine(name, formatNumber(value)))));
  byId('phase-list', HTMLElement).append(...phaseRows.map((row) => row.button));
  byId('timeline-caption', HTMLElement).textContent =
    `Messages per round, 0 to ${formatNumber(peakMessages)} on a square-root scale. ` +
    'Ticks mark skipped rounds without messages.';
  nodeList.append(...network.nodesByName.map((v) => new Option(replay.names[v], String(v))));
  document.body.classList.toggle('solver', replay.isSolver);
  document.body.classList.toggle('still', replay.isSolver && replay.rounds.length === 0);
  slider.max = String(run.lastStep);
  // The slowest speed that plays the whole run within 40 seconds.
  const options = [...speed.options];
  const fitting = options.find((option) => run.lastStep / Number(option.value) <= 40);
  speed.value = (fitting || options[options.length - 1]).value;
}

function listenToControls() {
  /** @type {(id: string, type: string, action: () => void) => void} */
  const on = (id, type, action) => byId(id, HTMLElement).addEventListener(type, () => {
    action();
    refresh();
  });
  const actions = keyActions(network, player);
  const buttons = {'play': ' ', 'back': 'ArrowLeft', 'forward': 'ArrowRight', 'to-end': 'End',
    'zoom-in': '+', 'zoom-out': '-', 'reset': '0'};
  for (const [id, key] of Object.entries(buttons)) on(id, 'click', actions[key]);
  on('save', 'click', savePicture);
  on('view', 'change', () => { network.view = view.value; });
  on('colouring', 'change', () => { network.messagesBy = colouring.value; });
  on('node-list', 'change', () => network.select(Number(nodeList.value)));
  on('slider', 'input', () => player.stopAt(Number(slider.value)));
  // Neither event fires when a finger only scrolls the page past the timeline.
  const scrub = (/** @type {MouseEvent} */ event) =>
    player.stopAt(Math.round(run.lastStep * event.offsetX / timeline.clientWidth));
  timeline.addEventListener('click', scrub);
  timeline.addEventListener('mousemove', (event) => event.buttons === 1 && scrub(event));
  listenToKeys(actions, refresh);
  window.addEventListener('resize', refresh);
  window.addEventListener('hashchange', followAddress);
}

showFacts();
listenToControls();
followAddress();
