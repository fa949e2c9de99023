// The table of all communities.
import {allCommunities, communityColumns, hasConfidences, membersOf, summary} from './data.js';
import {card, communityAddress, communityLink, el, memberSample} from './dom.js';
import {amount, thousandths, whole} from './format.js';
import {emptyCoverNote, leftOutNote} from './summary.js';
import {fitColumns, glossary, table, termsOf} from './table.js';

function measure(name, key, format, meaning) {
  return {name, value: community => community[key], format, meaning};
}

// A community's figures, as columns.
export const MEASURES = [
  measure('Size', 'size', whole, 'the number of members'),
  {...measure('Edges', 'edges', whole, 'the number of edges between members'), minor: true},
  summary.hasEdgeWeights &&
      measure('Edge weight', 'edgeWeight', amount, 'the weight of those edges together'),
  measure('Density', 'density', thousandths, 'the share of pairs of members that have an edge'),
  measure(
      'Conductance', 'conductance', thousandths,
      'how open it is: 0 if no edge leaves it, 1 if all do'),
  ...fitColumns(communityColumns, (community, i) => community.values[i]),
].filter(Boolean);

function openByNumber() {
  const input = el('input', {type: 'number', min: 1, required: ''});
  const onsubmit = event => {
    event.preventDefault();
    location.hash = communityAddress(input.valueAsNumber);
  };
  return el(
      'form.jump', {onsubmit}, el('label', 'Go to community ', input), el('button.button', 'Open'));
}

export function communitiesView() {
  if (summary.communities === 0) return [el('h1', 'Communities'), emptyCoverNote()];
  const columns = [
    {name: 'Community', value: community => community.number, cell: communityLink},
    {name: 'Strongest members', cell: community => memberSample(membersOf(community), 4)},
    ...MEASURES,
  ];
  return [
    el('h1', 'Communities'),
    el('p.lead', 'Choose a community to see its members, or a heading to sort. Those of highest ',
       hasConfidences ? 'confidence' : 'gain', ' are the surest.'),
    leftOutNote(),
    el('section.card', table(allCommunities(), columns, 'Gain', 15), openByNumber()),
    card(
        'What the columns mean',
        glossary(
            ['Community', 'numbers are the cover’s ids, or else follow its order from 1.'],
            ['Strongest members', 'are those that the fit would miss most.'],
            ...termsOf(MEASURES))),
  ];
}
