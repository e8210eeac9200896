// The report's filter: words, and conditions such as n=16384 or rounds > 500.
/* exported readFilter */
'use strict';

/**
 * @param {string | number} value
 * @param {string} relation
 * @param {string} wanted In lower case.
 */
function meets(value, relation, wanted) {
  const difference = Number(value) - Number(wanted.replace(/[,_]/g, ''));
  const isEqual = difference === 0 || String(value).toLowerCase() === wanted;
  if (relation === '!=') return !isEqual;
  return relation.includes('=') && isEqual || relation.includes('<') && difference < 0 ||
    relation.includes('>') && difference > 0;
}

/**
 * A name may be a setting, a column's title or a column's field. So n=1000 finds a grid that was
 * requested with that size, and n=1024 finds the same grid by its number of nodes.
 * @param {number} index Of a row.
 * @param {string} name In lower case.
 */
function valuesOf(index, name) {
  const {rows, runs} = report;
  const settings = Object.entries(rows[index].settings).filter(([k]) => k.toLowerCase() === name);
  const values = runs.columns.map(({title, field}, i) =>
    title.toLowerCase() === name || field === name ? cellValue(runs.rows[index][i]) : null);
  return [...settings.map(([, value]) => value), ...values.flatMap((v) => v === null ? [] : [v])];
}

/**
 * A row passes if its text has every word, and its values meet every condition. `unknown` is a
 * condition's name that no row has.
 * @param {string} text What the user typed.
 */
function readFilter(text) {
  const terms = text.toLowerCase().replace(/\s*(!=|[<>]=?|=)\s*/g, '$1').split(/,?\s+/)
    .map((term) => /^([^!<>=]+)(!=|[<>]=?|=)(.*)$/.exec(term) || [term]);
  const passes = report.rows.map((row, index) => terms.every(([word, name, relation, wanted]) => {
    if (!name) return `${row.instance} ${row.algorithm}`.toLowerCase().includes(word);
    if (wanted === '') return true;  // The user is still typing.
    const results = valuesOf(index, name).map((value) => meets(value, relation, wanted));
    return relation === '!=' ? !results.includes(false) : results.includes(true);
  }));
  const unknown = terms.map(([, name]) => name)
    .find((name) => name && report.rows.every((_, index) => valuesOf(index, name).length === 0));
  return {passes, unknown};
}
