// The side panel's text about the selected node, the log and the most loaded links.
/* exported describeNode, describeLog, describeLinks */
'use strict';

/**
 * The lines under their heading, or nothing if there are none.
 * @param {string} title
 * @param {string} remark
 * @param {HTMLElement[]} lines
 */
function listing(title, remark, lines) {
  return lines.length === 0 ? [] : [make('h3', '', title, make('span', 'muted', remark)), ...lines];
}

/** @type {(name: string, count: string) => HTMLElement} */
const pairLine = (name, count) =>
  make('p', 'pair', make('span', '', name), make('span', 'count', count));

/** @param {number} v */
function nodeFacts(v) {
  const {result} = run;
  const facts = replay.keys[v] === scene.names[v] ? [] : [`${replay.keys[v]} in the input`];
  if (replay.outcome && replay.outcome.ids[v]) facts.push(`ID ${replay.outcome.ids[v]}`);
  for (const {layer, look, item} of shapesAt(run.sceneRound).filter(({place}) => place === v)) {
    if (layer.role === 'groups') facts.push(look.name);
    if (layer.role === 'crashes') facts.push(`crashed in round ${formatNumber(item.first)}`);
  }
  const value = result && result.values[v] && `${replay.legend.value} ${result.values[v]}`;
  if (value && !facts.includes(value)) facts.push(value);
  for (const [name, texts] of result ? result.outputs : []) {
    if (texts[v]) facts.push(`${name} ${texts[v]}`);
  }
  return facts.join(', ');
}

/** @param {number} v */
function messageLines(v) {
  return run.inFlight.flatMap((message) => {
    const {place, first, rounds, tag, words} = message;
    const [from, to] = endsOf(place);
    if (replay.isSolver || from !== v && to !== v) return [];
    const other = from === v ? `to ${scene.names[to]}` : `from ${scene.names[from]}`;
    const delay = rounds > 1 ? `, arrives in round ${formatNumber(first + rounds)}` : '';
    const content = `${tagText(tag)} [${words.replace(/ /g, ', ')}]`;
    return [make('p', '', `${other}: ${content}${isLost(message) ? ', lost' : delay}`)];
  });
}

/** @param {number} v Negative if none is selected. */
function describeNode(v) {
  if (v < 0) {
    const output = replay.tables.length > 0 ? 'table' : 'output';
    const hint = `Select a node to read its ${run.result ? output : 'messages'}.`;
    return replay.isSolver ? [] : [make('p', 'muted', hint)];
  }
  const entries = run.result ? [...tableOf(v)].sort((a, b) => a[1] - b[1]) : [];
  return [make('h3', '', `Node ${scene.names[v]}`), make('p', 'muted', nodeFacts(v)),
    ...messageLines(v), ...listing('Output table', replay.legend.table,
      entries.map(([other, value]) => pairLine(scene.names[other], String(value))))];
}

/**
 * The selected node's lines so far, latest first. If no node is selected, the lines of this round.
 * @param {number} v
 */
function describeLog(v) {
  const most = 200;
  const now = run.round;
  const lines = v < 0 ? replay.log.filter(([round]) => round === now)
    : replay.log.filter(([round, node]) => node === v && round <= now).reverse();
  const part = lines.length > most ? `${most} of ${formatNumber(lines.length)}`
    : v < 0 ? `round ${formatNumber(now)}` : 'latest first';
  return listing('Log', part, lines.slice(0, most).map(([round, node, text]) => make('p', '',
    make('span', 'muted', v < 0 ? `${scene.names[node]}: ` : `round ${round}: `), text)));
}

/**
 * @param {string} title
 * @param {number[]} counts
 * @param {number} most How many to list.
 * @param {(index: number) => string} nameOf
 */
function largestCounts(title, counts, most, nameOf) {
  const order = [...counts.keys()].filter((i) => counts[i] > 0)
    .sort((i, j) => counts[j] - counts[i]);
  const part = order.length > most ? `${most} of ${formatNumber(order.length)}` : 'so far';
  return listing(title, part,
    order.slice(0, most).map((i) => pairLine(nameOf(i), formatNumber(counts[i]))));
}

function describeLinks() {
  if (replay.isSolver) return [];
  const {loads, losses} = countMessages(run.round);
  const ends = (/** @type {number} */ arc) => endsOf(arc).map((v) => scene.names[v]);
  return [...largestCounts('Most loaded links', loads, 3, (link) => ends(2 * link).join(' – ')),
    ...largestCounts('Lost messages', losses, 30, (arc) => ends(arc).join(' → '))];
}
