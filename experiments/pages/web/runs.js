// The report's table of runs. Its rows can be filtered, and opened to show their single runs.
/* exported RunsTable, commandLine */
'use strict';

/**
 * @typedef {number | null} Measured
 * @typedef {[seed: string, verdict: string, rounds: Measured, messages: Measured, cost: Measured,
 *            ratio: string, seconds: Measured, command: string]} SingleRun
 */

// One list for each of the report's rows.
const singleRuns = /** @type {SingleRun[][]} */ (readData('singles'));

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

class RunsTable {
  /** @param {(row: number) => void} onToggle Gets the index of a row to open or close. */
  constructor(onToggle) {
    const {element, lines} = sortableTable(report.runs);
    this.element = element;
    /** In the order of the report's rows, however the table is sorted. */
    this.lines = lines.map((line, index) => {
      const button = make('button', 'opener', report.rows[index].instance);
      line.element.cells[0].replaceChildren(button);
      line.element.addEventListener('click', (event) => {
        if (event.target === button || String(getSelection()) === '') onToggle(index);
      });
      return {...line, button};
    });
  }

  /**
   * Returns a sentence that says how many rows pass the filter.
   * @param {string} filter
   * @param {number[]} opened
   */
  show(filter, opened) {
    const {passes, unknown} = readFilter(filter);
    this.lines.forEach(({element, below, button}, index) => {
      const [row, runs] = [report.rows[index], singleRuns[index]];
      const isOpen = opened.includes(index);
      if (isOpen && below.length === 0) {
        const cell = make('td', '', make('div', '', make('ul', '', ...runs.map(describeRun)),
          ...omission(runs.length, row.runs + row.missing)));
        cell.colSpan = element.cells.length;
        below.push(make('tr', 'singles', cell));
        element.after(...below);
      }
      element.hidden = !passes[index];
      button.setAttribute('aria-expanded', String(isOpen));
      for (const singles of below) singles.hidden = element.hidden || !isOpen;
    });
    if (unknown) return `No row has a setting or a column called '${unknown}'.`;
    const shown = this.lines.filter((line) => !line.element.hidden).length;
    return filter ? `${formatNumber(shown)} of ${plural(this.lines.length, 'row')}` : '';
  }
}
