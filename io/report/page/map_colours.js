// The colours of a map's shapes, and what they mean.
import {levels, mapOf} from './data.js';
import {NO_TINT, PALETTE} from './drawing.js';
import {parentOf} from './levels.js';
import {ascending, occurrences} from './lists.js';

const HUES = PALETTE.slice(0, 8);  // without the greys
const DISTINCT = [
  ...HUES,
  ...[1, -1].flatMap(way => HUES.map(colour => {
    const {h, c, l} = d3.hcl(colour);
    return d3.hcl(h + way * 42, c, l > 60 ? l - 14 : l + 16).toString();
  })),
];
export const MAX_DISTINCT_COLOURS = DISTINCT.length;

function colourApart(shapes) {
  shapes.forEach((shape, i) => Object.assign(shape, {colour: DISTINCT[i]}));
  return false;
}

// By the finest level above that has few communities, unless that would tell little.
function colourByAncestor(shapes) {
  const above = levels.slice(0, shapes[0].community.level.number - 1)
                    .filter(other => other.summary.communities <= MAX_DISTINCT_COLOURS)
                    .pop();
  if (!above || !mapOf(above)) return false;
  const ancestors = mapOf(above).shapes;
  const colours = shapes.map(({community}) => {
    let ancestor = community;
    while (ancestor && ancestor.level !== above) ancestor = parentOf(ancestor);
    return DISTINCT[ancestors.indexOf(ancestor)] || NO_TINT;
  });
  const counts = occurrences(colours);
  if (2 * d3.max([...counts.values()]) > shapes.length) return false;
  shapes.forEach((shape, i) => Object.assign(shape, {colour: colours[i]}));
  return `Colours are those of level ${above.number}. `;
}

// Greedy modularity: again and again, joins the two sets whose links most exceed chance.
function closeSets(shapes, links) {
  const sets = shapes.map(shape => ({shapes: [shape], strength: 0, ties: new Map()}));
  const tie = (a, b, closeness) => {
    a.ties.set(b, (a.ties.get(b) || 0) + closeness);
    b.ties.set(a, a.ties.get(b));
  };
  for (const {source, target, closeness} of links) {
    tie(sets[shapes.indexOf(source)], sets[shapes.indexOf(target)], closeness);
  }
  for (const set of sets) set.strength = d3.sum([...set.ties.values()]);
  const total = d3.sum(sets, set => set.strength);
  for (;;) {
    let best = {gain: 0};
    for (const into of sets) {
      into.ties.forEach((closeness, from) => {
        const chance = into.strength * from.strength / total;
        const gain = (closeness - chance) / Math.min(into.strength, from.strength);
        if (gain > best.gain) best = {gain, into, from};
      });
    }
    const {into, from} = best;
    if (!into) return sets.map(set => set.shapes);
    from.ties.forEach((closeness, other) => {
      other.ties.delete(from);
      if (other !== into) tie(into, other, closeness);
    });
    into.shapes.push(...from.shapes);
    into.strength += from.strength;
    sets.splice(sets.indexOf(from), 1);
  }
}

function colourByCloseness(shapes, links) {
  const members = set => d3.sum(set, shape => shape.community.size);
  ascending(closeSets(shapes, links), set => -members(set)).forEach((set, i) => {
    for (const shape of set) shape.colour = DISTINCT[i] || NO_TINT;
  });
  return 'Closely linked communities share a colour. ';
}

// Returns what the colours mean, unless they only tell the shapes apart.
export function colourShapes(shapes, links, isWholeLevel) {
  if (shapes.length <= MAX_DISTINCT_COLOURS) return colourApart(shapes);
  return isWholeLevel && colourByAncestor(shapes) || colourByCloseness(shapes, links);
}
