// What a hierarchy adds to the views: the choice of a level, parents and parts, and the way up.
import {atLevel, communityAddress} from './address.js';
import {communitiesOf, communityNumbered, level, levels, mapOf, membershipsOf} from './data.js';
import {card, communityLink, el} from './dom.js';
import {countedCommunities, shortened, shortName, whole} from './format.js';
import {glossary, table} from './table.js';

const KINDS = {
  merged: 'unions of the finer communities',
  groups: 'the model’s own scale',
  split: 'found inside those of the level above',
  circles: 'circles that overlap, and may reach outside their parents',
};

function levelName({number, kind}) {
  return `Level ${number}${kind === 'groups' ? ' ★' : ''}`;
}

// Links to the same place at each level.
export function levelChoice(place) {
  const link = other =>
      el('a', {'href': atLevel(place, other), 'aria-current': other === level},
         el('b', levelName(other)), el('span', countedCommunities(other.summary.communities)));
  return levels.length > 1 && el('nav.levels', {'aria-label': 'Levels'}, levels.map(link));
}

// For a heading.
export function levelNote() {
  return Boolean(level.kind) && el('span.note', `${levelName(level)}: ${KINDS[level.kind]}`);
}

export function parentOf(community) {
  return community.parent ? communityNumbered(community.parent) : undefined;
}

// The map inside a community, if it has one. Levels that carry it down whole are passed over.
export function innerMap(community) {
  const map = mapOf(community);
  const isCarried = map && community.parts === 1 && map.shapes.length === 1 &&
      map.shapes[0].size === community.size;
  return isCarried ? innerMap(map.shapes[0]) : map;
}

// One step down: to its parts, or else to its members.
export function addressInside(community) {
  return innerMap(community) ? `#map/${community.number}` : communityAddress(community.number);
}

// The way back up: the map, and then the community's ancestors.
export function trail(community) {
  const steps = [];
  for (let [part, above] = [community, parentOf(community)]; above;) {
    const isCarried = above.parts === 1 && above.size === part.size;
    if (!isCarried) steps.unshift(above);
    [part, above] = [above, parentOf(above)];
  }
  const name = step => el('bdi', step.label ? shortened(step.label, 24) : shortName(step));
  const top = (steps[0] || community).level;
  return el(
      'nav.trail', {'aria-label': 'The way up'},
      el('a', {href: atLevel('#map', top)}, 'Whole graph'),
      steps.map(step => el('a', {href: addressInside(step)}, name(step))),
      el('span', name(community)));
}

function parentCell({parent}) {
  return parent ? el('a', {href: communityAddress(parent)}, shortName({number: parent})) : 'none';
}

// A community's place in the hierarchy, as columns.
export function kinColumns() {
  return [
    level.number > 1 && {
      name: 'Parent',
      value: community => community.parent,
      cell: parentCell,
      meaning: 'the community of the level above that holds most of it',
    },
    level.number < levels.length && {
      name: 'Parts',
      value: community => community.parts,
      format: whole,
      meaning: 'the number of its parts in the next level',
    },
  ].filter(Boolean);
}

const levelColumn = place => ({
  name: 'Level',
  value: row => row.number,
  cell: row => el('a', {href: atLevel(place, row)}, levelName(row)),
});

export function levelsCard() {
  if (!level.kind) return false;
  const figure = (name, value) => ({name, value: row => value(row.summary), format: whole});
  const columns = [
    levelColumn('#summary'),
    {name: 'Kind', cell: row => KINDS[row.kind]},
    figure('Communities', figures => figures.communities),
    figure('Median size', figures => figures.sizes ? figures.sizes.median : 0),
    figure('Unassigned', figures => figures.unassigned),
  ];
  return card('Levels', table(levels, columns, 'Level'), glossary([
                'Levels',
                'run from coarse to fine. A community is a part of its parent, the one in the ' +
                    'level above that holds most of it.'
              ]));
}

export function nodeLevelsCard(node) {
  const entry = other => {
    const links = communitiesOf(node, other).map(communityLink);
    const absent = membershipsOf(node, other) - links.length;
    if (absent > 0) links.push(el('span.note', `${whole(absent)} not listed here`));
    return [el('dt', levelName(other)), el('dd.links', links.length > 0 ? links : 'none')];
  };
  return levels.length > 1 &&
      card('Its communities at each level', el('dl.facts', levels.map(entry)));
}
