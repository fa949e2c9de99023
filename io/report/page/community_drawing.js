// The drawing of one community: its members and their edges, laid out by forces.
import {communitiesOf, confidenceIn, edgesAmong} from './data.js';
import {drawing} from './dom.js';
import {drawDots, drawLabels, edgePath, fitInto} from './drawing.js';

const MAX_LABELLED_MEMBERS = 60;

function settle(dots, edges) {
  d3.forceSimulation(dots)
      .force('edges', d3.forceLink(edges).distance(40))
      .force('repulsion', d3.forceManyBody().strength(-160))
      .force('x', d3.forceX().strength(0.07))
      .force('y', d3.forceY().strength(0.1))
      .force('apart', d3.forceCollide(14))
      .alphaDecay(0.04)
      .stop()
      .tick(150);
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

// Each member takes the colours of those of `tints` that it is in.
export function communityDrawing(community, members, tints) {
  const tintsOf = node => tints.filter(tint => communitiesOf(node).includes(tint.community));
  const dots = members.map(
      ({node}) => ({node, tints: tintsOf(node), confidence: confidenceIn(community, node)}));
  const edges = edgesAmong(dots);
  settle(dots, edges);
  const places = dots.map(({x, y}) => ({x, y}));

  return drawing(`The members of community ${community.number} and their edges`, (svg, width) => {
    dots.forEach((dot, i) => Object.assign(dot, places[i]));
    const {scale, height} = fitInto(dots, {width, height: 520, margin: 36, maxScale: 3});
    const radiusOf = () => Math.max(3, Math.min(9, 6 * scale));
    svg.attr('height', height);
    const opacity = Math.min(0.4, Math.min(6, width / 130) / Math.sqrt(edges.length));
    for (const [thickness, some] of byThickness(edges)) {
      svg.append('path')
          .attr('class', 'edges')
          .attr('d', edgePath(some))
          .attr('stroke', '#5b6678')
          .attr('stroke-width', thickness * (edges.length > 500 ? 0.5 : 1))
          .attr('stroke-opacity', opacity);
    }
    drawDots(svg, dots, edges, radiusOf);
    if (dots.length <= MAX_LABELLED_MEMBERS) drawLabels(svg, dots, radiusOf);
  });
}
