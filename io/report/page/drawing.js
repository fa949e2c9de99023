// What the drawings of the map, of a node and of a community share. A dot is {node, x, y, tints,
// hollow, confidence}, and each of its tints is {community, colour}.
import {go, nodeAddress} from './address.js';
import {hasConfidences, membershipsOf, membersOf} from './data.js';
import {badge, el, inkOn, memberSample, nodeLabel, withTooltip} from './dom.js';
import {counted, countedCommunities, hundredths, shortened} from './format.js';

// Petroff's sequence, which readers with colour-vision deficiencies can tell apart; greys last.
export const PALETTE = [
  '#3f90da',
  '#ffa90e',
  '#bd1f01',
  '#832db6',
  '#92dadd',
  '#a96b59',
  '#e76300',
  '#b9ac70',
  '#717581',
  '#94a4a2',
];
export const NO_TINT = '#b4bcc8';
export const TAG_HEIGHT = 22;
const LABEL_HEIGHT = 13;

export function tintBadges(tints) {
  return tints.map(({community, colour}) => badge(community, colour));
}

// The bounds of things that have an x, a y and perhaps a radius r, and the scale at which they
// fill `box`: {width, height, margin, maxScale}.
export function measureFit(things, {width, height, margin, maxScale}) {
  const extent = axis =>
      [d3.min(things, thing => thing[axis] - (thing.r || 0)),
       d3.max(things, thing => thing[axis] + (thing.r || 0)),
  ];
  const [[left, right], [top, bottom]] = [extent('x'), extent('y')];
  const scale = Math.min(
      (width - 2 * margin) / (right - left), (height - 2 * margin) / (bottom - top), maxScale);
  return {left, right, top, bottom, scale};
}

// Scales and moves them into the box, in place. Returns the scale, and the height that they take.
export function fitInto(things, box) {
  const {left, right, top, bottom, scale} = measureFit(things, box);
  const height = (bottom - top) * scale + 2 * box.margin;
  for (const thing of things) {
    thing.x = box.width / 2 + (thing.x - (left + right) / 2) * scale;
    thing.y = height / 2 + (thing.y - (top + bottom) / 2) * scale;
    if (thing.r) thing.r *= scale;
  }
  return {scale, height};
}

// The room that a map has, if it is to end above the bottom of the window.
export function mapBox(svg, width) {
  const top = svg.node().closest('figure').getBoundingClientRect().top + window.scrollY;
  return {width, height: Math.max(340, Math.min(window.innerHeight - top - 46, 1.3 * width))};
}

// The corners of a band around these circles.
export function outlineOf(circles) {
  const rim = ({x, y, r}) => d3.range(0, 2 * Math.PI, Math.PI / 24)
                                 .map(angle => [x + r * Math.cos(angle), y + r * Math.sin(angle)]);
  return d3.polygonHull(circles.flatMap(rim));
}

export function edgePath(edges) {
  const point = ({x, y}) => `${x.toFixed(1)},${y.toFixed(1)}`;
  return edges.map(({source, target}) => `M${point(source)}L${point(target)}`).join('');
}

// An edge of the mean weight has thickness 1, and others go by the root of theirs, in a few steps.
function byThickness(edges) {
  const mean = d3.mean(edges, edge => edge.weight) || 1;
  const groups = new Map([[1, []]]);
  for (const edge of edges) {
    const thickness = Math.max(1, Math.min(8, Math.round(2 * Math.sqrt(edge.weight / mean)))) / 2;
    if (!groups.has(thickness)) groups.set(thickness, []);
    groups.get(thickness).push(edge);
  }
  return groups;
}

export function drawEdges(svg, edges, width) {
  const opacity = Math.min(0.4, Math.min(6, width / 130) / Math.sqrt(edges.length));
  for (const [thickness, some] of byThickness(edges)) {
    svg.append('path')
        .attr('class', 'edges plain')
        .attr('d', edgePath(some))
        .attr('stroke-width', thickness * (edges.length > 500 ? 0.5 : 1))
        .attr('stroke-opacity', opacity);
  }
}

export function drawTag(tag, text, colour) {
  const pill = tag.attr('class', 'tag').append('rect');
  const label = tag.append('text').attr('fill', inkOn(colour)).text(text);
  const width = Math.max(TAG_HEIGHT, label.node().getComputedTextLength() + 14);
  pill.attr('x', -width / 2)
      .attr('y', -TAG_HEIGHT / 2)
      .attr('width', width)
      .attr('height', TAG_HEIGHT)
      .attr('rx', TAG_HEIGHT / 2)
      .attr('fill', colour);
}

export function describeCommunity({community}) {
  return [
    el('b', `Community ${community.number}`),
    community.label && el('div', el('bdi', shortened(community.label, 80))),
    el('div', counted(community.size, 'member'),
       community.parts > 1 && ` in ${counted(community.parts, 'part')}`),
    memberSample(membersOf(community), 3, 'such as '),
  ];
}

// The opacity of what is so sure, or null for the full one.
export function paleness(confidence) {
  return confidence < 1 ? 0.15 + 0.85 * confidence * confidence : null;
}

// A dot has a slice for each of its tints.
export function drawDot(dot, radius, tints, hollow) {
  const colours = tints.length > 0 ? tints.map(tint => tint.colour) : [NO_TINT];
  const slice = d3.arc().innerRadius(hollow ? 0.55 * radius : 0).outerRadius(radius);
  const turn = 2 * Math.PI / colours.length;
  dot.append('circle').attr('r', radius + Math.min(1.2, radius / 5)).attr('class', 'backing');
  colours.forEach((colour, i) => {
    const angles = {startAngle: i * turn, endAngle: (i + 1) * turn};
    dot.append('path').attr('d', slice(angles)).attr('fill', colour);
  });
}

function describeDot({node, tints, confidence}) {
  return [
    el('b', nodeLabel(node)),
    el('div',
       `${counted(node.degree, 'neighbour')}, in ${countedCommunities(membershipsOf(node))}`),
    hasConfidences && el('div', `confidence ${hundredths(confidence)}`),
    el('div', tintBadges(tints)),
  ];
}

// Pointing at a dot shows its edges, and a click opens its node.
export function drawDots(svg, dots, edges, radiusOf) {
  const pointedEdges = svg.append('path').attr('class', 'pointed-edges');
  return svg.append('g')
      .selectAll('g')
      .data(dots)
      .join('g')
      .attr('class', 'dot')
      .attr('fill-opacity', dot => paleness(dot.confidence))
      .attr('transform', ({x, y}) => `translate(${x},${y})`)
      .each((dot, i, all) => drawDot(d3.select(all[i]), radiusOf(dot), dot.tints, dot.hollow))
      .on('click', ({node}) => go(nodeAddress(node)))
      .on('pointerenter.edges',
          dot => {
            const own = edges.filter(({source, target}) => source === dot || target === dot);
            pointedEdges.attr('d', edgePath(own));
          })
      .on('pointerleave.edges', () => pointedEdges.attr('d', null))
      .call(withTooltip, describeDot);
}

// Writes each dot's label on the first side where it covers nothing, if there is one. Obstacles
// are circles.
export function drawLabels(svg, dots, radiusOf, obstacles = []) {
  const box = (x, y, dx, dy) => ({left: x - dx, right: x + dx, top: y - dy, bottom: y + dy});
  const meet = (a, b) =>
      a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const taken = [...dots.map(dot => ({...dot, r: radiusOf(dot)})), ...obstacles].map(
      ({x, y, r}) => box(x, y, r, r));
  const layer = svg.append('g').attr('class', 'names');
  const labels = dots.map(dot => layer.append('text').text(shortened(dot.node.label, 18)));
  const widths = labels.map(label => label.node().getComputedTextLength());
  dots.forEach((dot, i) => {
    const [dx, dy] = [widths[i] / 2 + 1, LABEL_HEIGHT / 2];
    const gap = radiusOf(dot) + 2;
    const place = [[0, gap + dy], [0, -gap - dy], [gap + dx, 0], [-gap - dx, 0]]
                      .map(([x, y]) => box(dot.x + x, dot.y + y, dx, dy))
                      .find(
                          free => free.left >= 0 && free.right <= svg.attr('width') &&
                              !taken.some(other => meet(free, other)));
    if (place) {
      taken.push(place);
      labels[i].attr('x', place.left + dx).attr('y', place.top + dy);
    } else {
      labels[i].remove();
    }
  });
}

// One entry of a drawing's key, with a sample dot.
export function keyEntry(colours, hollow, text) {
  const svg = d3.create('svg').attr('viewBox', '-8 -8 16 16');
  drawDot(svg, 6.5, colours.map(colour => ({colour})), hollow);
  return el('li', svg.node(), text);
}

// One link of a drawing's legend. Calls light(true) while it has the pointer or the focus.
export function legendEntry(href, light, ...children) {
  const [on, off] = [() => light(true), () => light(false)];
  return el(
      'li',
      el('a', {href, onpointerenter: on, onfocus: on, onpointerleave: off, onblur: off}, children));
}
