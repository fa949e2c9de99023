// What a hierarchy adds to the views: the choice of a level, parents and parts, and the way up.
import {atLevel, communityAddress} from './address.js';
import {communitiesOf, communityNumbered, level, levels, mapOf, membershipsOf} from './data.js';
import {card, communityLink, el} from './dom.js';
import {countedCommunities, shortened, shortName, whole} from './format.js';
import {leastBy} from './lists.js';
import {glossary, table} from './table.js';

const MAX_WORDY_LEVELS = 6;  // more would not fit one row of a notebook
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
  const count = other =>
      (other === level || levels.length <= MAX_WORDY_LEVELS ? countedCommunities :
                                                              whole)(other.summary.communities);
  const link = other =>
      el('a', {'href': atLevel(place, other), 'aria-current': other === level},
         el('b', levelName(other)), el('span', count(other)));
  return levels.length > 1 && el('nav.levels', {'aria-label': 'Levels'}, levels.map(link));
}

// For a heading.
export function levelNote() {
  return Boolean(level.kind) && el('span.note', `${levelName(level)}: ${KINDS[level.kind]}`);
}

export function parentOf(community) {
  return community.parent ? communityNumbered(community.parent) : undefined;
}

// The map inside a community, if it has one. Levels that do not divide it are passed over.
export function innerMap(community) {
  const map = mapOf(community);
  return map && map.total === 1 ? map.shapes.length > 0 && innerMap(map.shapes[0]) : map;
}

// One step down: to its parts, or else to its members.
export function addressInside(community) {
  return innerMap(community) ? `#map/${community.number}` : communityAddress(community.number);
}

export const openingLevel = levels.find(({kind}) => kind === 'groups') || levels[0];
let startingLevel = openingLevel;

// The way up ends at the last level whose whole map was shown.
export function startTrailHere() {
  startingLevel = level;
}

// The way back up: the whole map, and then each ancestor in which a click opened another map.
export function trail(community) {
  const top = leastBy([startingLevel, community.level], other => other.number);
  const line = [];
  for (let above = parentOf(community); above && above.level.number >= top.number;
       above = parentOf(above)) {
    if (line.length > 0 || above.parts > 1) line.unshift(above);
  }
  const steps = line.filter((step, i) => i === 0 || line[i - 1].parts > 1);
  const name = step => el('bdi', step.label ? shortened(step.label, 24) : shortName(step));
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
