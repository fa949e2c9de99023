// The nodes that most bridge the communities.
import {attributeColumns} from './attributes.js';
import {communitiesOf, level, membershipsOf, strengthIn, summary} from './data.js';
import {card, communityLink, el} from './dom.js';
import {counted, shortened, thousandths} from './format.js';
import {levelNote} from './levels.js';
import {leastBy} from './lists.js';
import {nodeColumns} from './node.js';
import {emptyCoverNote} from './summary.js';
import {glossary, table} from './table.js';

function mainCell({node}) {
  const own = communitiesOf(node);
  if (own.length < membershipsOf(node)) return el('span.note', 'not on this page');
  const main = leastBy(own, community => -strengthIn(community, node));
  return [communityLink(main), main.label && [' ', el('bdi.note', shortened(main.label, 80))]];
}

export function bridgesView() {
  const heading = el('h1', 'Bridges', levelNote());
  if (summary.communities === 0) return [heading, emptyCoverNote()];
  const bridges = level.bridges();
  if (bridges.length === 0) {
    return [heading, el('p.lead', 'No member has edges into two communities.')];
  }
  const {label, degree, memberships} = nodeColumns();
  const columns = [
    label,
    {name: 'Bridging', value: row => row.bridging, format: thousandths},
    degree,
    memberships,
    {name: 'Main community', cell: mainCell},
    ...attributeColumns(),
  ];
  return [
    heading,
    el('p.lead', `The ${counted(bridges.length, 'member')} whose edges are spread most widely `,
       'over the communities.'),
    el('section.card', table(bridges, columns, 'Bridging', 15)),
    card(
        'What the columns mean',
        glossary(
            [
              'Bridging',
              'is the chance that two of the node’s edges, drawn at random, lead into different ' +
                  'communities.'
            ],
            ['Main community', 'is that of its strongest membership.'])),
  ];
}
