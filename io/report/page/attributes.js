// What is known of the nodes beforehand.
import {allAttributes} from './data.js';
import {card, el} from './dom.js';
import {counted, percent, shortened, whole} from './format.js';
import {occurrences} from './lists.js';

const MAX_ATTRIBUTE_COLUMNS = 4;
const MAX_COMMON_VALUES = 3;

const valueText = value => el('bdi', shortened(value, 40));

// The first few, as columns for rows that have a `node`.
export function attributeColumns() {
  return allAttributes().slice(0, MAX_ATTRIBUTE_COLUMNS).map(({name, values}) => ({
                                                               name: shortened(name, 20),
                                                               cell: ({node}) => el(
                                                                   'bdi',
                                                                   shortened(values[node.id], 24)),
                                                               brief: true,
                                                             }));
}

function factsCard(title, facts, ...notes) {
  const fact = ([name, value]) => [el('dt', el('bdi', name)), el('dd', value)];
  return facts.length > 0 && card(title, el('dl.facts', facts.map(fact)), notes);
}

export function nodeAttributesCard(node) {
  const known = allAttributes().filter(({values}) => values[node.id] !== '');
  return factsCard(
      'Its attributes', known.map(({name, values}) => [name, el('bdi', values[node.id])]));
}

function commonValues(values, members) {
  const counts = occurrences(Array.from(members, id => values[id]).filter(value => value !== ''));
  const common = [...counts]
                     .filter(([, count]) => count > 1)
                     .sort((a, b) => b[1] - a[1])
                     .slice(0, MAX_COMMON_VALUES);
  if (common.length === 0) return counted(counts.size, 'value');
  const share = ([value, count], i) =>
      [i > 0 && ', ', valueText(value), el('span.note', ` ${percent(count / members.length)}`)];
  const others = counts.size - common.length;
  return [common.map(share), others > 0 && `, and ${whole(others)} more`];
}

export function makeUpCard({members, isListed}) {
  return isListed &&
      factsCard(
             'Who is in it',
             allAttributes().map(({name, values}) => [name, commonValues(values, members)]),
             el('p.note', 'The commonest values, with their shares of the members.'));
}
