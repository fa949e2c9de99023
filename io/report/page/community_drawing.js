// The drawing of one community: its members and their edges, laid out by forces.
import {communitiesOf, confidenceIn, edgesAmong} from './data.js';
import {drawing} from './dom.js';
import {drawDots, drawEdges, drawLabels, fitInto} from './drawing.js';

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
    drawEdges(svg, edges, width);
    drawDots(svg, dots, edges, radiusOf);
    if (dots.length <= MAX_LABELLED_MEMBERS) drawLabels(svg, dots, radiusOf);
  });
}
