import {el} from './dom.js';
import {chance, hundredths, tenths, whole} from './format.js';

// Buttons that step through `total` items. Calls show(first, end) now and after each step.
export function pager(total, step, show) {
  let first = 0;
  const place = el('span', {role: 'status'});
  const previous = el('button', {onclick: () => turnTo(first - step)}, 'Previous');
  const next = el('button', {onclick: () => turnTo(first + step)}, 'Next');

  function turnTo(start) {
    if (start < 0 || (start > 0 && start >= total)) return;
    first = start;
    const end = Math.min(first + step, total);
    place.textContent = `${whole(first + 1)}–${whole(end)} of ${whole(total)}`;
    // A button that was really disabled would drop the keyboard's focus.
    previous.setAttribute('aria-disabled', first === 0);
    next.setAttribute('aria-disabled', end === total);
    show(first, end);
  }

  turnTo(0);
  const element = el('div.pager', previous, place, next);
  element.hidden = total <= step;
  return {element, rewind: () => turnTo(0)};
}

export function cellOf(column, row) {
  return column.cell ? column.cell(row) : column.format(column.value(row));
}

// A sortable table. A column has a name, value(row) to sort by, and either a format for that value
// or cell(row). One without a value holds text, and does not sort; if it is `brief`, it is not cut
// to fit. The first column names the rows. A narrow window hides the columns that are `minor`. The
// table starts sorted by the column `sortBy`.
export function table(rows, columnsOrFalse, sortBy, pageSize = 12) {
  const columns = columnsOrFalse.filter(Boolean);
  const sorted = rows.slice();
  const body = el('tbody');
  const classOf = ({value, minor, brief}) => brief ? '.brief' :
      !value                                       ? '.text' :
      minor                                        ? '.wide' :
                                                     '';
  const cell = (column, row) => el(`td${classOf(column)}`, cellOf(column, row));
  const pages = pager(rows.length, pageSize, (first, end) => {
    const page = sorted.slice(first, end);
    body.replaceChildren(...page.map(row => el('tr', columns.map(column => cell(column, row)))));
  });
  const header = (column, i) =>
      el(`th${classOf(column)}`, {scope: 'col'},
         column.value ? el('button', {onclick: () => sort(i)}, column.name) : column.name);
  const headers = columns.map(header);

  function sort(index) {
    const order = headers[index].getAttribute('aria-sort');
    const rising = order ? order === 'descending' : index === 0;
    for (const other of headers) other.removeAttribute('aria-sort');
    headers[index].setAttribute('aria-sort', rising ? 'ascending' : 'descending');
    const {value} = columns[index];
    sorted.sort((a, b) => rising ? value(a) - value(b) : value(b) - value(a));
    pages.rewind();
  }

  sort(columns.findIndex(column => column.name === sortBy));
  return el(
      'div', el('div.scroller', el('table', el('thead', el('tr', headers)), body)), pages.element);
}

// The fit's columns as those of a table. valueOf(row, i) is the row's value in the ith.
export function fitColumns(columns, valueOf) {
  const made = columns.map(({name, meaning, type, decimals}, i) => {
    if (name === 'label') return false;  // It stands beside the community's number.
    const title = name.replace(/_/g, ' ').replace(/^./, letter => letter.toUpperCase());
    const value = row => valueOf(row, i);
    if (type === 'text') return {name: title, meaning, cell: value};
    const format = type === 'integer' ? whole : [chance, tenths, hundredths][decimals];
    return {name: title, meaning, value, format};
  });
  return made.filter(Boolean);
}

export function termsOf(columns) {
  return columns.map(({name, meaning}) => meaning && [name, `is ${meaning}.`]);
}

// What the columns mean, from [name, meaning] pairs.
export function glossary(...terms) {
  const entry = ([name, meaning]) => el('li', el('b', name), ` ${meaning}`);
  return el('ul.glossary', terms.filter(Boolean).map(entry));
}
