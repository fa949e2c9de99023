// The search box: a combobox that suggests labels as one types.
import {go, nodeAddress} from './address.js';
import {allNodes, listed, membershipsOf, summary} from './data.js';
import {el, nodeLabel} from './dom.js';
import {counted, countedCommunities, whole} from './format.js';

const MAX_SUGGESTIONS = 8;
const fold = text => text.normalize('NFD').replace(/\p{Mn}/gu, '').toLowerCase();
let foldedLabels;

// The label itself; then, whatever the case and accents, its equals, the labels that start with
// it, and those that hold it.
function findNodes(query) {
  const nodes = allNodes();
  foldedLabels = foldedLabels || nodes.map(node => fold(node.label));
  const wanted = fold(query.trim() || query);
  const [same, equal, starting, holding] = [[], [], [], []];
  foldedLabels.forEach((label, id) => {
    const at = label.indexOf(wanted);
    if (at < 0) return;
    const loosely = at > 0 ? holding : label === wanted ? equal : starting;
    (nodes[id].label === query ? same : loosely).push(nodes[id]);
  });
  return same.concat(equal, starting, holding);
}

function matchNote(count) {
  if (count > MAX_SUGGESTIONS) return `and ${whole(count - MAX_SUGGESTIONS)} more`;
  if (count > 0) return '';
  const absent = summary.nodes - listed.nodes;
  return `No label matches.${
      absent > 0 ? ` This page leaves out ${counted(absent, 'node')}.` : ''}`;
}

export function setUpSearch() {
  const input = document.getElementById('search');
  const list = document.getElementById('matches');
  let suggestions = [];
  let active = 0;

  function setOpen(open) {
    document.getElementById('results').hidden = !open;
    input.setAttribute('aria-expanded', open);
  }

  function activate(index) {
    active = index;
    [...list.children].forEach((option, i) => option.setAttribute('aria-selected', i === active));
    input.setAttribute('aria-activedescendant', suggestions.length > 0 ? `match-${active}` : '');
  }

  function choose(node) {
    input.value = '';
    suggest();
    go(nodeAddress(node));
  }

  function suggest() {
    const found = input.value === '' ? [] : findNodes(input.value);
    suggestions = found.slice(0, MAX_SUGGESTIONS);
    const option = (node, i) =>
        el('li', {id: `match-${i}`, role: 'option', onclick: () => choose(node)}, nodeLabel(node),
           el('span.note', countedCommunities(membershipsOf(node))));
    list.replaceChildren(...suggestions.map(option));
    document.getElementById('match-count').textContent = matchNote(found.length);
    activate(0);
    setOpen(input.value !== '');
  }

  input.addEventListener('input', suggest);
  input.addEventListener('focus', suggest);
  input.addEventListener('blur', () => setOpen(false));
  list.addEventListener('mousedown', event => event.preventDefault());  // keeps the focus
  input.addEventListener('keydown', event => {
    if (suggestions.length === 0 || event.isComposing) return;
    if (event.key === 'Enter') choose(suggestions[active]);
    const step = {ArrowDown: 1, ArrowUp: suggestions.length - 1}[event.key];
    if (step === undefined) return;
    event.preventDefault();
    activate((active + step) % suggestions.length);
  });
}
