// The view of one community.
import {communityAddress} from './address.js';
import {attributeColumns, makeUpCard} from './attributes.js';
import {measures, NAME_COLUMNS} from './communities.js';
import {communityDrawing} from './community_drawing.js';
import {allCommunities, communitiesOf, hasLabels, level, levels, membersOf, summary} from './data.js';
import {badge, card, communityLink, el, figures, labelLine, memberSample} from './dom.js';
import {keyEntry, NO_TINT, PALETTE} from './drawing.js';
import {counted, countedCommunities, percent, shortened, whole} from './format.js';
import {addressInside, innerMap, levelNote, trail} from './levels.js';
import {nodeColumns} from './node.js';
import {PALE_NOTE} from './sureness.js';
import {cellOf, fitColumns, glossary, table, termsOf} from './table.js';

const MAX_DRAWN_MEMBERS = 150;
const MAX_COLOURED_OVERLAPS = 5;

// The other communities of these members, by the number of them that they hold.
function overlapsOf(community, members) {
  const counts = new Map();
  for (const {node} of members) {
    for (const other of communitiesOf(node)) counts.set(other, (counts.get(other) || 0) + 1);
  }
  counts.delete(community);
  return Array.from(counts, ([other, shared]) => ({community: other, shared}))
      .sort((a, b) => b.shared - a.shared || a.community.size - b.community.size);
}

function overlapEntry({community, shared, colour}, members) {
  const inBoth = members.filter(({node}) => communitiesOf(node).includes(community));
  const link =
      el('a', {href: communityAddress(community.number)}, badge(community, colour),
         el('span', `shares ${whole(shared)} of its ${counted(community.size, 'member')}`),
         labelLine(community), memberSample(inBoth, 3, 'namely '));
  return el('li', link);
}

function communityKey(members, tints) {
  const entries = [
    keyEntry(PALETTE.slice(0, 1), false, 'also in the community of this colour'),
    keyEntry(PALETTE.slice(0, 2), false, 'also in several of them'),
    keyEntry([NO_TINT], false, 'in none of them'),
  ];
  const isCut = members.length > MAX_DRAWN_MEMBERS;
  return [
    tints.length > 0 && el('ul.key', entries),
    el('p.note', 'Dots are members, and lines are edges. Point at a dot to name it, and click to ',
       'see its node. ', PALE_NOTE, summary.hasEdgeWeights && 'Thicker lines are heavier edges. ',
       isCut && `The ${MAX_DRAWN_MEMBERS} strongest members are drawn.`),
  ];
}

function drawingCard(community, members, overlaps) {
  const tints = overlaps.slice(0, MAX_COLOURED_OVERLAPS)
                    .map((overlap, i) => ({...overlap, colour: PALETTE[i]}));
  const isDrawn = community.drawable && members.length > 0;
  const picture = isDrawn ?
      communityDrawing(community, members.slice(0, MAX_DRAWN_MEMBERS), tints) :
      el('div',
         el('p.notice', 'This page had no room for this community’s edges, so it is not drawn.'));
  const absent = summary.communities - level.counts.listed;
  const aside =
      el('aside', el('h2', 'Overlaps most with'),
         tints.length > 0 ? el('ol.legend', tints.map(tint => overlapEntry(tint, members))) :
                            el('p', 'No other community.'),
         absent > 0 &&
             el('p.note', `This page leaves out the members of ${countedCommunities(absent)}.`),
         isDrawn && communityKey(members, tints));
  return members.length > 0 && el('section.card.illustrated', picture, aside);
}

function memberCard(community, members) {
  const {label, degree, memberships, fitted} = nodeColumns();
  const own =
      fitColumns(level.memberColumns, (member, i) => community.memberValues[i][member.place]);
  return card(
      community.isListed ? 'Members' : 'Strongest members',
      table(
          members, [label, ...own, degree, memberships, ...fitted, ...attributeColumns()],
          'Strength'),
      glossary(
          ...termsOf(own), ['Degree', 'is the node’s number of edges in the whole graph.'],
          ...termsOf(fitted)));
}

function overlapCard(community, overlaps) {
  if (overlaps.length === 0) return false;
  const link = row => communityLink(row.community);
  const columns = [
    {name: 'Community', value: row => row.community.number, cell: link},
    hasLabels &&
        {name: 'Label', cell: row => el('bdi', shortened(row.community.label, 40)), brief: true},
    {name: 'Size', value: row => row.community.size, format: whole},
    {name: 'Shared', value: row => row.shared, format: whole},
    {name: '% shared', value: row => row.shared / community.size, format: percent},
  ];
  return card(
      `Overlaps with ${countedCommunities(overlaps.length)}`, table(overlaps, columns, 'Shared'),
      glossary(
          ['Shared', 'is the number of nodes that are in both.'],
          ['% shared', `is that number over the size of community ${community.number}.`]));
}

function partsCard(community) {
  if (community.parts === 0) return false;
  const parts =
      allCommunities(levels[level.number]).filter(part => part.parent === community.number);
  const size = {name: 'Size', value: part => part.size, format: whole};
  const absent = community.parts - parts.length;
  return card(
      `${counted(community.parts, 'part')} at level ${level.number + 1}`,
      innerMap(community) &&
          el('p', el('a', {href: addressInside(community)}, 'See them on the map')),
      parts.length > 0 && table(parts, [...NAME_COLUMNS, size], 'Size'),
      absent > 0 && el('p.note', `This page leaves out ${whole(absent)} of them.`));
}

export function communityView(community) {
  const members = membersOf(community);
  const overlaps = community.isListed ? overlapsOf(community, members) : [];
  const figure = column => [column.name, cellOf(column, community), column.meaning];
  return [
    trail(community),
    el('h1', `Community ${community.number}`,
       community.label && el('bdi.note', shortened(community.label, 200)), levelNote()),
    community.isListed ? drawingCard(community, members, overlaps) :
                         el('p.notice', 'This page had room only for its strongest members.'),
    el('section.card', figures(...measures().map(figure))),
    makeUpCard(community),
    el(hasLabels ? 'div' : 'div.halves', memberCard(community, members),
       overlapCard(community, overlaps)),
    partsCard(community),
  ];
}
