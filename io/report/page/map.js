// The map: the communities of a level, or the parts of one community.
import {communityAddress} from './address.js';
import {allNodes, level, listed, mapOf, membersOf, summary} from './data.js';
import {badge, el, memberSample} from './dom.js';
import {keyEntry, legendEntry, NO_TINT, PALETTE} from './drawing.js';
import {counted, countedCommunities, percent, shortened, whole} from './format.js';
import {addressInside, innerMap, levelNote, trail} from './levels.js';
import {ascending, occurrences} from './lists.js';
import {colourShapes, MAX_DISTINCT_COLOURS} from './map_colours.js';
import {dotsDrawing} from './map_dots.js';
import {shapesDrawing} from './map_shapes.js';
import {emptyCoverNote, noiseNote} from './summary.js';
import {PALE_NOTE} from './sureness.js';
import {pager} from './table.js';

const MAX_MAP_DOTS = 200;
const LEGEND_ROW = 42;  // pixels

function legend(shapes, light) {
  const entry = shape => {
    const {community} = shape;
    const size = counted(community.size, 'member');
    const title = community.label ? el('bdi.title', {title: community.label}, community.label) :
                                    el('span', size);
    return legendEntry(
        addressInside(community), lit => light(lit && shape), badge(community, shape.colour), title,
        innerMap(community) ? el('span.note', counted(innerMap(community).total, 'part')) :
                              el('span'),
        community.label ? el('span.sample', size) :
                          memberSample(membersOf(community), 3, 'such as '));
  };
  const entries = el('ol.legend');
  const rows = Math.max(4, Math.min(12, Math.floor((window.innerHeight - 380) / LEGEND_ROW)));
  const pages = pager(shapes.length, shapes.length <= rows + 1 ? rows + 1 : rows, (first, end) => {
    entries.replaceChildren(...shapes.slice(first, end).map(entry));
  });
  return [entries, pages.element];
}

function dotsKey(nodes, shapes) {
  const memberships = occurrences(shapes.flatMap(shape => shape.community.members));
  const entries = [
    d3.max([...memberships.values()]) > 1 &&
        keyEntry(PALETTE.slice(0, 2), false, 'in several of them'),
    memberships.size < nodes.length && keyEntry([NO_TINT], false, 'in none of them'),
  ].filter(Boolean);
  return [
    entries.length > 0 && el('ul.key', entries),
    el('p.note', 'Dots are nodes, and lines are edges. ', PALE_NOTE,
       shapes.length > 0 && 'Click a community to go inside it, or a dot to see its node.'),
  ];
}

function shapesKey(colourNote) {
  return el(
      'p.note', 'A disc’s area shows its members. Lines lead to those that it shares most edges ',
      'or members with. ', colourNote, PALE_NOTE, 'Click one to go inside it.');
}

// `nodes`, if given, are drawn one by one.
function mapCard(description, map, nodes, isWholeLevel) {
  const shapes = map.shapes.map(community => ({community}));
  const links = map.links.map(
      ([from, to, closeness]) => ({source: shapes[from], target: shapes[to], closeness}));
  const colourNote = colourShapes(shapes, links, isWholeLevel);
  const {element, light} =
      nodes ? dotsDrawing(description, nodes, shapes) : shapesDrawing(description, shapes, links);
  return el(
      'section.card.illustrated.map', element,
      el('aside', shapes.length > 0 && [el('h2', 'Largest first'), legend(shapes, light)],
         nodes ? dotsKey(nodes, shapes) : shapesKey(colourNote)));
}

function shownNote({shapes, total}, what) {
  if (shapes.length === total) return false;
  return shapes.length === 0 ?
      `None of the ${what} is on this map. ` :
      `The map shows the ${whole(shapes.length)} largest, down to ${
          counted(
              shapes[shapes.length - 1].size,
              'member')}, and leaves out ${whole(total - shapes.length)}. `;
}

function isDrawnWhole(nodes, {shapes, total}) {
  return nodes > 0 && nodes <= MAX_MAP_DOTS && total <= MAX_DISTINCT_COLOURS &&
      shapes.every(community => community.drawable);
}

export function mapView() {
  const map = mapOf(level) || {shapes: [], links: [], total: summary.communities};
  const isSmall = listed.nodes === summary.nodes && listed.edges === summary.edges &&
      isDrawnWhole(summary.nodes, map);
  return [
    el('h1', 'Map', levelNote()),
    noiseNote(),
    summary.communities === 0 ?
        emptyCoverNote() :
        el('p.lead',
           `${countedCommunities(summary.communities)} among ${counted(summary.nodes, 'node')}`,
           summary.unassigned > 0 &&
               `, of which ${
                   summary.nodes > 1000 ? percent(summary.unassigned / summary.nodes) :
                                          whole(summary.unassigned)} ${
                   summary.unassigned === 1 ? 'is' : 'are'} in none`,
           '. ', shownNote(map, 'communities')),
    (isSmall || map.shapes.length > 0) &&
        mapCard(
            level.kind ? `Map of level ${level.number}` : 'Map of the communities', map,
            isSmall && allNodes(), true),
  ];
}

// The members of a community and of its parts, if they are few enough to draw.
function fewNodesInside(community, map) {
  if (!community.drawable) return false;
  const ids = new Set([community, ...map.shapes].flatMap(each => each.members));
  return isDrawnWhole(ids.size, map) && ascending(ids).map(id => allNodes()[id]);
}

export function innerMapView(community) {
  const map = innerMap(community);
  const nodes = fewNodesInside(community, map);
  return [
    trail(community),
    el('h1', `Inside community ${community.number}`,
       community.label && el('bdi.note', shortened(community.label, 200))),
    el('p.lead',
       `Its ${counted(community.size, 'member')} form ${counted(map.total, 'part')} at level ${
           level.number}. `,
       shownNote(map, 'parts'),
       el('a', {href: communityAddress(community.number)}, 'See its members and figures')),
    (nodes || map.shapes.length > 0) &&
        mapCard(`Map of community ${community.number}`, map, nodes, false),
  ];
}
