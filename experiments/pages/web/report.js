// Fills report.html from the data that report.cpp and overview.cpp put in it.
/* exported runsTable */
'use strict';

/**
 * @typedef {{name: string, first: number, last: number, own: number | null,
 *            messages: number}} PhaseMean
 * @typedef {{instance: string, algorithm: string, runs: number, missing: number, nodes: number,
 *            phases: PhaseMean[], settings: Record<string, string>}} RunsRow
 * @typedef {{heading: string, isText: boolean, cells: {text: string, bold: boolean}[]}} TableColumn
 * @typedef {{caption: string, svg: string, file: string, caveats: string[],
 *            command: string}} Figure
 * @typedef {Figure & {columns?: TableColumn[], notes?: string[]}} AskedTable
 * @typedef {object} ReportData
 * @property {string} name
 * @property {string} spec
 * @property {string[]} versions
 * @property {Record<string, number>} statuses
 * @property {number} verified
 * @property {number} wrong
 * @property {string} shortfall
 * @property {number} configurations
 * @property {Figure[]} figures
 * @property {Figure[]} replays
 * @property {AskedTable[]} tables
 * @property {Record<'status' | 'algorithm' | 'topology' | 'error' | 'command', string>[]} failures
 * @property {RunsRow[]} rows Further data for each row of `runs`.
 * @property {Table} runs
 * @property {Table} [ratios]
 * @property {Table} [exponents]
 * @property {string[]} wideRanges
 */

const report = /** @type {ReportData} */ (readData());
const runCount = Object.values(report.statuses).reduce((sum, count) => sum + count, 0);

/**
 * Shows a section, unless it has no content, and lists it under the heading.
 * @param {string} id
 * @param {...Node} content
 */
function showSection(id, ...content) {
  if (content.length === 0) return;
  const section = byId(id);
  section.append(...content);
  section.hidden = false;
  byId('contents').append(linkTo(`#${id}`, String(section.children[0].textContent)));
}

/** @type {(href: string, text: string) => HTMLAnchorElement} */
const linkTo = (href, text) => Object.assign(make('a', '', text), {href});

/**
 * @param {number} shown
 * @param {number} all
 */
function omission(shown, all) {
  const text = `${formatNumber(shown)} of ${formatNumber(all)} are shown. See results.csv for all.`;
  return shown < all ? [make('p', 'alarm', text)] : [];
}

/** @param {string[]} [notes] */
function noteLines(notes = []) {
  return notes.map((note) => make('p', 'muted', note));
}

function showHeading() {
  document.title = `${report.name} · congest report`;
  fill('name', report.name);
  const totals = byId('totals');
  totals.append(`${plural(runCount, 'run')} · ${formatNumber(report.verified)} verified`);
  const unverified = (report.statuses.ok || 0) - report.verified - report.wrong;
  if (unverified > 0) totals.append(` · ${formatNumber(unverified)} without a verifier`);
  if (report.wrong > 0) totals.append(` · ${formatNumber(report.wrong)} wrong under faults`);
  for (const [status, count] of Object.entries(report.statuses)) {
    if (status === 'ok') continue;
    totals.append(' · ', make('b', 'alarm', `${formatNumber(count)} ${status}`));
  }
  totals.append(` · congest ${report.versions.join(', ')}`);
  const incomplete = `Incomplete results (${report.shortfall}).`;
  if (report.shortfall) totals.after(make('p', 'warning', incomplete));
}

function showFailures() {
  const entries = report.failures.map((failure) => make('div', 'failure',
    make('p', '', make('b', '', failure.status), ` · ${failure.algorithm} on ${failure.topology}`),
    make('p', '', failure.error),
    ...(failure.command ? [commandLine(failure.command)] : [])));
  showSection('failures', make('div', 'scroll', ...entries),
    ...omission(entries.length, runCount - (report.statuses.ok || 0)));
}

/**
 * What went wrong with a figure, a table or a replay, and the command that makes it.
 * @param {Figure} figure
 */
function remarksOn({caveats, command}, folder = 'the results folder') {
  return [...caveats.map((caveat) => make('div', 'alarm', caveat)),
    make('details', '', make('summary', 'muted', 'Command'), commandLine(command),
      make('p', 'muted', `Run it in ${folder}.`))];
}

/**
 * @param {Figure} figure
 * @param {string} [folder] The folder in which its command must be run.
 */
function figureElement(figure, folder) {
  const {caption, svg, file} = figure;
  const src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  const download = `${file.replace(/^\w+\/|\.\w+$/g, '') || 'figure'}.svg`;
  const image = svg && Object.assign(make('img', ''), {src, alt: caption});
  const link = svg ? Object.assign(linkTo(src, 'Save as SVG'), {download})
    : file && linkTo(`./${file}`, file);
  return make('figure', '', image,
    make('figcaption', 'muted', caption, link, ...remarksOn(figure, folder)));
}

/** @param {AskedTable} table */
function tableElement(table) {
  const {caption, file, columns = [], notes = []} = table;
  const kinds = columns.map((column) => column.isText ? '' : 'number');
  const heads = columns.map((column, i) => make('th', kinds[i], column.heading));
  const rows = (columns[0] ? columns[0].cells : []).map((_, row) => make('tr', '',
    ...columns.map(({cells}, i) =>
      make('td', kinds[i], make(cells[row].bold ? 'b' : 'span', '', cells[row].text)))));
  return make('div', '', make('h3', '', file || caption),
    make('div', 'scroll', make('table', '', make('tr', '', ...heads), ...rows)),
    make('p', 'muted', notes.join(' ')), ...remarksOn(table));
}

/**
 * @param {number} from
 * @param {number} width
 * @param {string} colour
 */
function barCell(from, width, colour) {
  const bar = make('div', 'bar');
  bar.style.marginLeft = `${100 * from}%`;
  bar.style.width = `${100 * width}%`;
  bar.style.background = colour;
  return make('td', 'track', bar);
}

/**
 * All protocols share both scales, and a phase has one colour in all of them.
 * @param {RunsRow[]} rows
 */
function phaseCharts(rows) {
  const all = rows.flatMap((row) => row.phases);
  const names = [...new Set(all.map((phase) => phase.name))];
  const lastRound = Math.max(1, ...all.map((phase) => phase.last));
  const mostMessages = Math.max(1, ...all.map((phase) => phase.messages));
  const counts = (/** @type {RunsRow} */ {runs, missing}) =>
    missing ? ` (${formatNumber(runs)}/${formatNumber(runs + missing)})` : '';
  return make('table', '', ...rows.map((row) => make('tbody', '',
    make('tr', '', make('th', '', row.algorithm + counts(row)),
      make('th', 'number', 'Own rounds'),
      make('th', 'number', 'Span'), make('th', ''),
      make('th', 'number', 'Messages'), make('th', '')),
    ...row.phases.map((phase) => {
      const colour = distinctColour(names.indexOf(phase.name));
      const rounds = phase.last - phase.first + 1;
      return make('tr', '', make('td', '', phase.name),
        make('td', 'number', formatNumber(phase.own)),
        make('td', 'number', formatNumber(Math.round(rounds))),
        barCell((phase.first - 1) / lastRound, rounds / lastRound, colour),
        make('td', 'number', formatNumber(Math.round(phase.messages))),
        barCell(0, phase.messages / mostMessages, colour));
    }))));
}

/** @param {RunsRow[]} rows */
function showPhases(rows) {
  const instances = [...new Set(rows.map((row) => row.instance))].sort(collator.compare);
  instanceSelect.append(...instances.map((instance) => new Option(instance, instance)));
  instanceSelect.value = rows.reduce((best, row) => row.nodes > best.nodes ? row : best).instance;
  showSection('phases', byId('phase-charts'));
}

/**
 * @param {'ratios' | 'exponents'} id
 * @param {string[]} warnings
 */
function showTable(id, warnings = []) {
  const table = report[id];
  if (!table) return;
  showSection(id, ...warnings.map((text) => make('p', 'warning', text)),
    sortableTable(table).element, ...noteLines(table.notes));
}

// Shows what the user has chosen, and remembers it.
function update() {
  const instance = instanceSelect.value;
  fill('phase-charts', phaseCharts(rowsWithPhases.filter((row) => row.instance === instance)));
  updateRuns();
  remember({instance, filter: filterInput.value, opened: [...openedRows], rows: rowNames});
}

// Choices that were made in an earlier version of this file may not fit its rows.
function restoreChoices() {
  if (history.state && history.state.rows === rowNames) {
    instanceSelect.value = history.state.instance;
    filterInput.value = history.state.filter;
    openedRows.clear();
    for (const row of history.state.opened) openedRows.add(row);
  }
  update();
}

const rowsWithPhases = report.rows.filter((row) => row.phases.length > 0);
const rowNames = report.rows.map((row) => row.instance).join();
const instanceSelect = /** @type {HTMLSelectElement} */ (byId('instance'));
const runsTable = sortableTable(report.runs);
showHeading();
if (report.failures.length > 0) showFailures();
showSection('figures', ...report.figures.map((figure) => figureElement(figure)));
showSection('replays', ...report.replays.map((one) => figureElement(one, 'the spec\'s folder')));
showSection('tables', ...report.tables.map(tableElement));
if (rowsWithPhases.length > 0) showPhases(rowsWithPhases);
showTable('ratios', report.wideRanges);
showTable('exponents');
if (report.rows.length > 0) showRuns();
if (report.spec) showSection('spec', make('pre', '', report.spec));
restoreChoices();
window.addEventListener('popstate', restoreChoices);
instanceSelect.addEventListener('change', update);
filterInput.addEventListener('input', update);
