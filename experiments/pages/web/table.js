// A table that sorts by any column.
/* exported sortableTable, cellValue */
'use strict';

/**
 * A PageCell of page.hpp: the number that it sorts by, and its text.
 * @typedef {[number | null, string]} Cell
 * @typedef {{title: string, help: string, field: string}} Column
 * @typedef {{columns: Column[], rows: Cell[][], notes?: string[]}} Table
 */

/** @param {Cell} cell */
function cellValue([number, text]) {
  return number === null ? text || null : number;
}

/**
 * Empty cells come last in both directions.
 * @param {string | number | null} a
 * @param {string | number | null} b
 * @param {number} direction
 */
function compareCells(a, b, direction) {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  if (typeof a === 'number' && typeof b === 'number') return direction * (a - b);
  return direction * collator.compare(String(a), String(b));
}

/**
 * Omits the columns that are empty in every row. Each row has a body of its own, so whatever is
 * added to that body stays under the row when the table is sorted. `bodies` keeps the given order.
 * @param {Table} table
 */
function sortableTable({columns, rows}) {
  const shown = [...columns.keys()].filter((i) => rows.some((row) => cellValue(row[i]) !== null));
  const kinds = columns.map((_, i) => rows.some((row) => row[i][0] !== null) ? 'number' : '');
  const lines = rows.map((row) => {
    const cells = shown.map((i) => {
      const cell = make('td', kinds[i], row[i][1] || formatNumber(row[i][0]));
      // In a narrow window each cell shows its own heading.
      cell.dataset.title = columns[i].title;
      return cell;
    });
    return {row, body: make('tbody', '', make('tr', '', ...cells))};
  });
  const bodies = lines.map((line) => line.body);
  const heads = shown.map((i) => {
    const head = make('th', kinds[i], make('button', '', columns[i].title));
    head.title = columns[i].help;
    head.addEventListener('click', () => {
      const direction = head.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
      for (const other of heads) other.removeAttribute('aria-sort');
      head.setAttribute('aria-sort', direction > 0 ? 'ascending' : 'descending');
      lines.sort((a, b) => compareCells(cellValue(a.row[i]), cellValue(b.row[i]), direction));
      table.append(...lines.map((line) => line.body));
    });
    return head;
  });
  const table = make('table', 'sortable', make('thead', '', make('tr', '', ...heads)), ...bodies);
  return {element: make('div', 'scroll', table), bodies};
}
