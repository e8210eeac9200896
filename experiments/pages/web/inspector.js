// The side panel's text about the selected node, the log and the most loaded links.
/* exported describeNode, describeLog, describeLinks, listing, pairLine */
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

/**
 * @param {Run} run
 * @param {number} v
 */
function nodeFacts(run, v) {
  const {data, result} = run;
  const facts = data.keys[v] === data.names[v] ? [] : [`${data.keys[v]} in the input`];
  if (data.outcome && data.outcome.ids[v]) facts.push(`ID ${data.outcome.ids[v]}`);
  for (const {layer, look, item} of run.shapes().filter(({place}) => place === v)) {
    if (layer.role === 'groups') facts.push(look.name);
    if (layer.role === 'crashes') facts.push(`crashed in round ${formatNumber(item.first)}`);
  }
  const value = result && result.values[v] && `${data.legend.value} ${result.values[v]}`;
  if (value && !facts.includes(value)) facts.push(value);
  for (const [name, texts] of result ? result.outputs : []) {
    if (texts[v]) facts.push(`${name} ${texts[v]}`);
  }
  return facts.join(', ');
}

/**
 * @param {Run} run
 * @param {number} v
 */
function messageLines(run, v) {
  return run.inFlight.flatMap(({place, first, rounds, tag, words, isLost}) => {
    const [from, to] = endsOf(run.data, place);
    if (run.data.isSolver || from !== v && to !== v) return [];
    const other = from === v ? `to ${run.data.names[to]}` : `from ${run.data.names[from]}`;
    const delay = rounds > 1 ? `, arrives in round ${formatNumber(first + rounds)}` : '';
    const content = `${run.tagText(tag)} [${words.replace(/ /g, ', ')}]`;
    return [make('p', '', `${other}: ${content}${isLost ? ', lost' : delay}`)];
  });
}

/**
 * @param {Run} run
 * @param {number} v Negative if none is selected.
 */
function describeNode(run, v) {
  if (v < 0) {
    const output = run.data.tables.length > 0 ? 'table' : 'output';
    const hint = `Select a node to read its ${run.result ? output : 'messages'}.`;
    return run.data.isSolver ? [] : [make('p', 'muted', hint)];
  }
  const entries = run.result ? [...run.tableOf(v)].sort((a, b) => a[1] - b[1]) : [];
  return [make('h3', '', `Node ${run.data.names[v]}`), make('p', 'muted', nodeFacts(run, v)),
    ...messageLines(run, v), ...listing('Output table', run.data.legend.table,
      entries.map(([other, value]) => pairLine(run.data.names[other], String(value))))];
}

/**
 * The selected node's lines so far, latest first. If no node is selected, the lines of this round.
 * @param {Run} run
 * @param {number} v
 */
function describeLog({data, round: now}, v) {
  const most = 200;
  const lines = v < 0 ? data.log.filter(([round]) => round === now)
    : data.log.filter(([round, node]) => node === v && round <= now).reverse();
  const part = lines.length > most ? `${most} of ${formatNumber(lines.length)}`
    : v < 0 ? `round ${formatNumber(now)}` : 'latest first';
  return listing('Log', part, lines.slice(0, most).map(([round, node, text]) => make('p', '',
    make('span', 'muted', v < 0 ? `${data.names[node]}: ` : `round ${round}: `), text)));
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

/** @param {Run} run */
function describeLinks({data, round}) {
  if (data.isSolver) return [];
  const {loads, losses} = countMessages(data, round);
  const ends = (/** @type {number} */ arc) => endsOf(data, arc).map((v) => data.names[v]);
  return [...largestCounts('Most loaded links', loads, 3, (link) => ends(2 * link).join(' – ')),
    ...largestCounts('Lost messages', losses, 30, (arc) => ends(arc).join(' → '))];
}
