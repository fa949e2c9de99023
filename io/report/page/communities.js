// The table of all communities.
import {communityAddress, go} from './address.js';
import {allCommunities, hasConfidences, hasLabels, level, membersOf, summary} from './data.js';
import {card, communityLink, el, memberSample} from './dom.js';
import {amount, thousandths, whole} from './format.js';
import {kinColumns, levelNote} from './levels.js';
import {emptyCoverNote, leftOutNote} from './summary.js';
import {fitColumns, glossary, table, termsOf} from './table.js';

function measure(name, key, format, meaning) {
  return {name, value: community => community[key], format, meaning};
}

// A community's figures, as columns.
export function measures() {
  return [
    measure('Size', 'size', whole, 'the number of members'),
    {...measure('Edges', 'edges', whole, 'the number of edges between members'), minor: true},
    summary.hasEdgeWeights &&
        measure('Edge weight', 'edgeWeight', amount, 'the weight of those edges together'),
    measure('Density', 'density', thousandths, 'the share of pairs of members that have an edge'),
    measure(
        'Conductance', 'conductance', thousandths,
        'how open it is: 0 if no edge leaves it, 1 if all do'),
    ...fitColumns(level.communityColumns, (community, i) => community.values[i]),
    ...kinColumns(),
  ].filter(Boolean);
}

// It is no form, since a sandboxed frame may not submit one.
function openByNumber() {
  const onclick = () => input.reportValidity() && go(communityAddress(input.valueAsNumber));
  const onkeydown = ({key}) => key === 'Enter' && onclick();
  const input = el('input', {type: 'number', min: 1, required: '', onkeydown});
  return el(
      'div.jump', el('label', 'Go to community ', input), el('button.button', {onclick}, 'Open'));
}

export const NAME_COLUMNS = [
  {name: 'Community', value: community => community.number, cell: communityLink},
  hasLabels ? {name: 'Label', cell: ({label}) => el('bdi', {title: label}, label)} :
              {name: 'Strongest members', cell: community => memberSample(membersOf(community), 4)},
];

const LABEL_TERM = [
  'Label',
  'has the values that its members hold far more often than chance would give, with their shares; ' +
      'or else its strongest members.'
];

export function communitiesView() {
  if (summary.communities === 0) return [el('h1', 'Communities'), emptyCoverNote()];
  return [
    el('h1', 'Communities', levelNote()),
    el('p.lead', 'Choose a community to see its members, or a heading to sort. Those of highest ',
       hasConfidences ? 'confidence' : 'gain', ' are the surest.'),
    leftOutNote(),
    el('section.card', table(allCommunities(), [...NAME_COLUMNS, ...measures()], 'Gain', 15),
       openByNumber()),
    card(
        'What the columns mean',
        glossary(
            ['Community', 'numbers are the cover’s ids, or else follow its order from 1.'],
            hasLabels ? LABEL_TERM :
                        ['Strongest members', 'are those that the fit would miss most.'],
            ...termsOf(measures()))),
  ];
}
