// The map's drawing of a small graph: every node, in the colours of all its communities, and an
// outline around each community. A shape is {community, colour}.
import {go} from './address.js';
import {communitiesOf, confidenceIn, confidenceOf, edgesAmong, levels} from './data.js';
import {drawing, withTooltip} from './dom.js';
import {describeCommunity, drawDots, drawEdges, drawLabels, drawTag, fitInto, mapBox, outlineOf, paleness} from './drawing.js';
import {shortened, shortName} from './format.js';
import {addressInside} from './levels.js';
import {leastBy} from './lists.js';
import {layOutDots} from './map_layout.js';

const MAX_NAMED_DOTS = 80;

// An edge is the longer, the more levels part its ends. So one layout serves all levels.
function withLength(edge) {
  const isParted = level => !communitiesOf(edge.source.node, level)
                                 .some(own => communitiesOf(edge.target.node, level).includes(own));
  return {...edge, length: 1 + 1.6 * d3.mean(levels, isParted)};
}

// Each tag goes on its outline, where it is clearest of dots, other tags and the drawing's edge.
function placeTags(tags, dots, width, height) {
  const taken = dots.slice();
  tags.attr('transform', (shape, i, all) => {
    const half = all[i].getBBox().width / 2;
    const clearance = ([x, y]) => Math.min(
        d3.min(taken, other => Math.hypot(Math.max(0, Math.abs(other.x - x) - half), other.y - y)),
        3 * Math.min(x - half, width - x - half, y - 11, height - y - 11) + 20);
    const strangers = point =>
        d3.sum(tags.data(), other => other !== shape && d3.polygonContains(other.rim, point));
    const [x, y] = leastBy(
        shape.rim.flatMap(
            (point,
             k) => [point, d3.interpolate(point, shape.rim[(k + 1) % shape.rim.length])(0.5)]),
        point => 6 * strangers(point) - Math.min(30, clearance(point)));
    taken.push(...[-half, 0, half].map(along => ({x: x + 0.7 * along, y, r: 12, isTag: true})));
    return `translate(${x},${y})`;
  });
  return taken.filter(thing => thing.isTag);
}

// Returns the drawing, and light(shape), which fades all others; light() undoes that.
export function dotsDrawing(description, nodes, shapes) {
  const dots = nodes.map(node => {
    const tints =
        shapes.filter(({community}) => communitiesOf(node, community.level).includes(community));
    const confidence = d3.max(tints, tint => confidenceIn(tint.community, node));
    return {node, tints, confidence: tints.length > 0 ? confidence : 1};
  });
  const edges = edgesAmong(dots).map(withLength);
  const outlined = shapes.filter(shape => shape.community.members.length > 0);
  let parts = [];
  const light = lit => {
    const isLit = datum => !lit || (datum.tints || [datum]).includes(lit);
    for (const part of parts) part.classed('faded', datum => !isLit(datum));
  };
  const leadInside = selection => selection.on('click', shape => go(addressInside(shape.community)))
                                      .call(withTooltip, describeCommunity);

  const element = drawing(description, (svg, width) => {
    const box = {...mapBox(svg, width), margin: 30, maxScale: 1.2};
    const spacing = Math.sqrt(box.width * box.height / dots.length);
    const radius = Math.max(4, Math.min(9, spacing / 8));
    const radiusOf = dot => dot.tints.length > 1 ? 1.25 * radius : radius;
    layOutDots(dots, edges, box, Math.min(30, 0.27 * spacing));
    const {height} = fitInto(dots, box);
    svg.attr('height', height);

    outlined.forEach((shape, i) => {
      const r = radius + 7 + 2.5 * (i % 3);  // so that outlines around the same dots differ
      shape.rim =
          outlineOf(dots.filter(dot => dot.tints.includes(shape)).map(dot => ({...dot, r})));
    });
    const outlines = svg.append('g')
                         .selectAll('path')
                         .data(outlined)
                         .join('path')
                         .attr('class', 'outline')
                         .attr('d', shape => `M${shape.rim.join('L')}Z`)
                         .attr('fill', shape => shape.colour)
                         .attr('stroke', shape => shape.colour)
                         .attr('opacity', shape => paleness(confidenceOf(shape.community)))
                         .call(leadInside);
    drawEdges(svg, edges, width);
    const drawnDots = drawDots(svg, dots, edges, radiusOf);
    const name = ({community}) => shortened(community.label || shortName(community), 20);
    const tags = svg.append('g')
                     .selectAll('g')
                     .data(outlined)
                     .join('g')
                     .each((shape, i, all) => drawTag(d3.select(all[i]), name(shape), shape.colour))
                     .on('pointerenter', shape => light(shape))
                     .on('pointerleave', () => light())
                     .call(leadInside);
    const obstacles = placeTags(tags, dots, width, height);
    if (dots.length <= MAX_NAMED_DOTS) drawLabels(svg, dots, radiusOf, obstacles);
    parts = [outlines, drawnDots, tags];
  });
  return {element, light};
}
