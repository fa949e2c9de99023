import {communityAddress} from './address.js';
import {nodeAttributesCard} from './attributes.js';
import {allNodes, communitiesOf, confidenceIn, hasConfidences, leastConfidence, level, listed, membershipsOf, membersOf, neighboursOf, strengthIn, summary} from './data.js';
import {badge, card, el, labelLine, memberSample, nodeLabel, nodeLink} from './dom.js';
import {keyEntry, legendEntry, PALETTE, tintBadges} from './drawing.js';
import {chooseDots, companionsOf, flower} from './flower.js';
import {amount, counted, countedCommunities, hundredths, tenths, whole} from './format.js';
import {nodeLevelsCard} from './levels.js';
import {emptyCoverNote} from './summary.js';
import {PALE_NOTE} from './sureness.js';
import {cellOf, fitColumns, glossary, pager, table, termsOf} from './table.js';

// For rows that have a `node`.
export function nodeColumns() {
  return {
    label: {name: 'Node', value: row => row.node.id, cell: row => nodeLink(row.node)},
    degree: {name: 'Degree', value: row => row.node.degree, format: whole},
    memberships: {name: 'Communities', value: row => membershipsOf(row.node), format: whole},
    fitted: fitColumns(level.nodeColumns, (row, i) => level.nodeValues()[row.node.id][i]),
  };
}

// A node that shows overlap well: in a handful of drawable communities, and of middling degree.
export function exampleNode() {
  const drawable = node => communitiesOf(node).filter(community => community.drawable).length;
  const counts = allNodes().map(drawable);
  const distance = count => count === 0 ? Infinity : Math.abs(count - 5.1);
  const nearest = d3.min(counts, distance);
  const candidates = allNodes().filter(node => distance(counts[node.id]) === nearest);
  return candidates.sort((a, b) => a.degree - b.degree)[Math.floor(candidates.length / 2)];
}

function introduction(node, communities, neighbours) {
  const inside = new Set(communities.flatMap(community => community.members));
  const sharing = d3.sum(neighbours, neighbour => inside.has(neighbour.id));
  const memberships = membershipsOf(node);
  const complete = communities.length === memberships;
  const isExact = complete && communities.every(community => community.drawable);
  const place = memberships === 0 ? 'no community' : countedCommunities(memberships);
  const sharers = sharing === node.degree ? 'Every neighbour shares' :
      sharing === 1                       ? 'One neighbour shares' :
                                            `Of its neighbours, ${whole(sharing)} share`;
  return [
    el('p.lead',
       `It has ${counted(node.degree, 'neighbour')} and is in ${place}${
           level.kind ? ` at level ${level.number}` : ''}. `,
       sharing > 0 && isExact && `${sharers} a community with it. `,
       communities.length > PALETTE.length &&
           `Its communities are drawn ${PALETTE.length} at a time, the strongest first. `,
       summary.hasEdgeWeights && `Its edges weigh ${amount(node.edgeWeight)} in all. `,
       nodeColumns().fitted.map(
           column => `Its ${column.name.toLowerCase()} is ${cellOf(column, {node})}. `)),
    !isExact && leastConfidence === 0 &&
        el('p.notice', 'This page had no room for ',
           !complete && `${whole(memberships - communities.length)} of its communities, nor for `,
           'all edges, so some neighbours may not be marked.'),
  ];
}

function petalEntry(node, petal, companions, light) {
  const {community, colour} = petal;
  const adjacent = d3.sum(companions, dot => dot.adjacent && dot.tints.includes(petal));
  const others = membersOf(community).filter(member => member.node !== node);
  return legendEntry(
      communityAddress(community.number), lit => lit ? light([petal]) : light(),
      badge(community, colour),
      el('span', counted(community.size, 'member'),
         community.drawable && `, ${whole(adjacent)} linked to it`,
         hasConfidences && `, confidence ${hundredths(confidenceIn(community, node))}`),
      el('span.note', tenths(strengthIn(community, node))),
      labelLine(community) || memberSample(others, 3, 'with '));
}

function flowerKey(drawn, total) {
  const [first, second] = PALETTE;
  return [
    el('ul.key', keyEntry([first], false, 'a neighbour: linked to the node at the centre'),
       keyEntry([first], true, 'a member that is not linked to it'),
       keyEntry([first, second], false, 'in several of these communities')),
    el('p.note', 'Lines are edges. Point at a dot to name it, and click to move there. ', PALE_NOTE,
       drawn < total &&
           `${whole(drawn)} of the ${whole(total)} other members are drawn, neighbours first.`),
  ];
}

function companionTable(companions) {
  const isKnown = ({tints}) => tints.some(petal => petal.community.drawable);
  const answer = row => row.adjacent ? 'yes' : isKnown(row) ? 'no' : 'unknown';
  return table(
      companions,
      [
        nodeColumns().label,
        {name: 'Neighbour', value: row => row.adjacent, cell: answer},
        {name: 'Shared', value: row => row.tints.length, cell: row => tintBadges(row.tints)},
      ],
      'Shared');
}

// A hub has more communities than there are colours, so they are shown a page at a time.
function flowerCards(node, communities, neighbours) {
  const [picture, entries, key, members] = [el('div'), el('ol.legend'), el('div'), el('div')];
  const pages = pager(communities.length, PALETTE.length, (first, end) => {
    const petals =
        communities.slice(first, end).map((community, i) => ({community, colour: PALETTE[i]}));
    const companions = companionsOf(node, petals, new Set(neighbours));
    const dots = chooseDots(petals, companions);
    const {element, light} = flower(node, petals, dots);
    picture.replaceChildren(element);
    entries.replaceChildren(...petals.map(petal => petalEntry(node, petal, companions, light)));
    key.replaceChildren(...flowerKey(dots.length, companions.length));
    members.replaceChildren(companionTable(companions));
  });
  const strength =
      el('p.note', 'Strength is how firmly the node belongs: the fit lost if it left, in nats.');
  return [
    el('section.card.illustrated', picture,
       el('aside', el('h2', 'Its communities', el('span.note', 'Strength')), entries, pages.element,
          key, strength)),
    card('Who shares these communities', members),
  ];
}

function neighbourCard(node, weights) {
  const neighbours = [...weights.keys()];
  if (node.degree === 0) return false;
  const {label, degree, memberships, fitted} = nodeColumns();
  const edge =
      summary.hasEdgeWeights && {name: 'Edge', value: row => weights.get(row.node), format: amount};
  return card(
      'Its neighbours',
      neighbours.length < node.degree &&
          el('p.note', `This page had room for ${whole(neighbours.length)} of them.`),
      neighbours.length > 0 && [
        table(
            neighbours.map(other => ({node: other})), [label, edge, degree, memberships, ...fitted],
            edge ? 'Edge' : 'Degree'),
        glossary(edge && ['Edge', 'is the weight of the edge to it.'], ...termsOf(fitted)),
      ]);
}

export function nodeView(node, isExample) {
  const communities =
      communitiesOf(node).slice().sort((a, b) => strengthIn(b, node) - strengthIn(a, node));
  const weights = neighboursOf(node);
  const neighbours = [...weights.keys()];
  const [picture, members] =
      communities.length > 0 ? flowerCards(node, communities, neighbours) : [false, false];
  return [
    el('h1', el('span', 'Node ', nodeLabel(node, 200)),
       isExample && listed.nodes > 1 && el('span.note', 'an example: search above for any other')),
    introduction(node, communities, neighbours),
    summary.communities === 0 && emptyCoverNote(),
    picture,
    nodeAttributesCard(node),
    nodeLevelsCard(node),
    el('div.halves', members, neighbourCard(node, weights)),
  ];
}
