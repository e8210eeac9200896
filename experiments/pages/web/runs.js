// The report's table of runs. Its rows can be filtered, and opened to show their single runs.
/* exported showRuns, updateRuns */
'use strict';

/**
 * @typedef {number | null} Measured
 * @typedef {[seed: string, verdict: string, rounds: Measured, messages: Measured, cost: Measured,
 *            ratio: string, seconds: Measured, command: string]} SingleRun
 */

// One list for each of the report's rows.
const singleRuns = /** @type {SingleRun[][]} */ (readData('singles'));
const filterInput = /** @type {HTMLInputElement} */ (byId('filter'));
/** @type {Set<number>} */
const openedRows = new Set();

/**
 * A command, with a button that copies it. The button also selects the text, so that the user can
 * copy it if the browser forbids the button to.
 * @param {string} command
 */
function commandLine(command) {
  const text = make('pre', '', command);
  const button = make('button', '', 'Copy');
  button.setAttribute('aria-live', 'polite');
  button.addEventListener('click', () => {
    /** @type {Selection} */ (getSelection()).selectAllChildren(text);
    // navigator.clipboard is missing on pages that come over plain HTTP.
    button.textContent = document.execCommand('copy') ? 'Copied' : 'Selected';
  });
  button.addEventListener('blur', () => { button.textContent = 'Copy'; });
  return make('div', 'command', button, text);
}

/** @param {SingleRun} single */
function describeRun([seed, verdict, rounds, messages, cost, ratio, seconds, command]) {
  const facts = [
    rounds !== null && plural(rounds, 'round'), messages !== null && plural(messages, 'message'),
    cost !== null && `cost ${cost}`, ratio && `ratio ${ratio}`,
    seconds !== null && `${seconds.toFixed(3)} s`].filter((fact) => fact);
  return make('li', '',
    make('p', '', make('b', '', `Seed ${seed}`), ...facts.map((fact) => ` · ${fact}`),
      ...(verdict ? [' · ', make('b', 'alarm', verdict)] : [])),
    ...(command ? [commandLine(command)] : []));
}

function showRuns() {
  runsTable.bodies.forEach(({rows: [line]}, index) => {
    const button = make('button', 'opener', report.rows[index].instance);
    line.cells[0].replaceChildren(button);
    line.addEventListener('click', (event) => {
      if (event.target !== button && String(getSelection()) !== '') return;
      if (!openedRows.delete(index)) openedRows.add(index);
      update();
    });
  });
  showSection('runs', runsTable.element, ...omission(report.rows.length, report.configurations),
    ...noteLines(report.runs.notes));
}

// Shows the rows that pass the filter, and the single runs of those that are opened.
function updateRuns() {
  const {passes, unknown} = readFilter(filterInput.value);
  runsTable.bodies.forEach((body, index) => {
    const [row, runs, isOpen] = [report.rows[index], singleRuns[index], openedRows.has(index)];
    body.hidden = !passes[index];
    body.getElementsByTagName('button')[0].setAttribute('aria-expanded', String(isOpen));
    if (!isOpen && body.rows.length > 1) body.deleteRow(1);
    if (!isOpen || body.rows.length > 1) return;
    const cell = make('td', '', make('div', '', make('ul', '', ...runs.map(describeRun)),
      ...omission(runs.length, row.runs + row.missing)));
    cell.colSpan = body.rows[0].cells.length;
    body.append(make('tr', 'singles', cell));
  });
  const count = `${formatNumber(passes.filter(Boolean).length)} of ${plural(passes.length, 'row')}`;
  fill('matches', unknown ? `No row has a setting or a column called '${unknown}'.`
    : filterInput.value && count);
}
