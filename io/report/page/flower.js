// The drawing of the node view: one node at the centre, and its communities around it.
import {communityAddress, go} from './address.js';
import {confidenceIn, confidenceOf, edgesAmong, membersOf} from './data.js';
import {drawing, withTooltip} from './dom.js';
import {describeCommunity, drawDots, drawLabels, drawTag, edgePath, fitInto, outlineOf, paleness, TAG_HEIGHT} from './drawing.js';
import {layOutFlower} from './flower_layout.js';
import {countedCommunities, shortened, shortName} from './format.js';

const MAX_FLOWER_DOTS = 560;

// Everyone but `centre` in these petals' communities, each with the petals that they are in.
export function companionsOf(centre, petals, neighbours) {
  const byNode = new Map();
  for (const petal of petals) {
    for (const {node} of membersOf(petal.community)) {
      if (!byNode.has(node)) byNode.set(node, {node, tints: [], adjacent: neighbours.has(node)});
      byNode.get(node).tints.push(petal);
    }
  }
  byNode.delete(centre);
  return [...byNode.values()];
}

// The companions to draw, neighbours first. The largest communities are thinned until all fit, and
// evenly, so that the share of shared members stays true.
export function chooseDots(petals, companions) {
  const sizes = petals.map(petal => petal.community.size);
  let limit = MAX_FLOWER_DOTS;
  while (companions.length > MAX_FLOWER_DOTS &&
         d3.sum(sizes, size => Math.min(size, limit)) > MAX_FLOWER_DOTS) {
    limit--;
  }
  const places = new Map(petals.map(petal => [petal, limit]));
  return companions.slice().sort((a, b) => b.adjacent - a.adjacent).filter(({tints}) => {
    if (!tints.some(petal => places.get(petal) > 0)) return false;
    for (const petal of tints) places.set(petal, places.get(petal) - 1);
    return true;
  });
}

// Colour grows from the centre outwards, since the clearing holds members of other petals too.
function drawPetals(svg, petals, centre) {
  const paint = (petal, name, opacities) => {
    const id = `${name}-${petal.community.number}`;
    const reach = Math.hypot(petal.tip.x - centre.x, petal.tip.y - centre.y);
    svg.append('radialGradient')
        .attr('id', id)
        .attr('gradientUnits', 'userSpaceOnUse')
        .attr('cx', centre.x)
        .attr('cy', centre.y)
        .attr('r', reach)
        .selectAll('stop')
        .data(opacities)
        .join('stop')
        .attr('offset', (opacity, i) => i / (opacities.length - 1))
        .attr('stop-color', petal.colour)
        .attr('stop-opacity', opacity => opacity);
    return `url(#${id})`;
  };
  return svg.append('g')
      .selectAll('path')
      .data(petals)
      .join('path')
      .attr('class', 'petal')
      .attr('fill-opacity', petal => paleness(confidenceOf(petal.community)))
      .attr('stroke-opacity', petal => paleness(confidenceOf(petal.community)))
      .attr('d', petal => `M${outlineOf([centre, ...petal.discs]).join('L')}Z`)
      .attr('fill', petal => paint(petal, 'fill', [0.02, 0.05, 0.13, 0.2]))
      .attr('stroke', petal => paint(petal, 'stroke', [0, 0.1, 0.5, 0.8]));
}

// The edges inside each community in its colour, and those of the centre more strongly.
function drawPetalEdges(svg, petals, edges, centre) {
  const layers = svg.append('g').selectAll('g').data(petals).join('g').attr('class', 'edges');
  const path = (petal, atCentre) => edgePath(edges.filter(
      ({source, target}) => source.tints.includes(petal) && target.tints.includes(petal) &&
          (source === centre || target === centre) === atCentre));
  layers.attr('stroke', petal => petal.colour);
  layers.append('path')
      .attr('d', petal => path(petal, false))
      .attr('stroke-width', edges.length > 1500 ? 0.4 : 0.8)
      .attr('stroke-opacity', Math.min(0.35, 7 / Math.sqrt(edges.length)));
  layers.append('path').attr('d', petal => path(petal, true)).attr('stroke-opacity', 0.5);
  return layers;
}

// On the rim of the petal's tip, but within the drawing.
function tagPlace({community, tip: {x, y, r, angle}}, width) {
  const half = 7 + 4 * shortName(community).length;
  const out = r + 4 + (half - 10) * Math.abs(Math.cos(angle));
  const across = Math.max(half, Math.min(x + out * Math.cos(angle), width - half));
  return {x: across, y: y + out * Math.sin(angle), r: TAG_HEIGHT * 0.7};
}

// Returns the drawing, and light(petals), which fades all other petals; light() undoes that.
export function flower(node, petals, dots) {
  const centre = {node, tints: petals};
  const edges = edgesAmong([centre, ...dots]);
  for (const dot of dots) {
    dot.hollow = !dot.adjacent;
    dot.confidence = d3.max(dot.tints, petal => confidenceIn(petal.community, dot.node));
  }
  let parts = [];
  const light = (lit = petals) => {
    const isLit = datum => (datum.tints || [datum]).some(petal => lit.includes(petal));
    for (const part of parts) part.classed('faded', datum => !isLit(datum));
  };
  const lightOnPointing = (selection, petalsOf) =>
      selection.on('pointerenter', datum => light(petalsOf(datum)))
          .on('pointerleave', () => light());

  const description = `Node ${shortened(node.label, 60)} and ${countedCommunities(petals.length)}`;
  const element = drawing(description, (svg, width) => {
    const box = {width, height: Math.max(560, window.innerHeight - 230), margin: 30, maxScale: 90};
    const discs = layOutFlower(petals, dots, box);
    Object.assign(centre, {x: 0, y: 0, r: 0.7});

    const {scale, height} = fitInto([centre, ...dots, ...discs], box);
    svg.attr('height', height);
    const radius = Math.min(0.37 * scale, 4 + scale / 12);
    const radiusOf = dot => dot.tints.length > 1 ? 1.25 * radius : radius;

    const outlines = drawPetals(svg, petals, centre);
    const edgeLayers = drawPetalEdges(svg, petals, edges, centre);
    const drawnDots = drawDots(svg, dots, edges, radiusOf).call(lightOnPointing, dot => dot.tints);
    const places = petals.map(petal => tagPlace(petal, width));
    const tags = svg.append('g').selectAll('g').data(petals).join('g');
    tags.attr('transform', (petal, i) => `translate(${places[i].x},${places[i].y})`)
        .each(
            (petal, i, all) => drawTag(d3.select(all[i]), shortName(petal.community), petal.colour))
        .on('click', petal => go(communityAddress(petal.community.number)))
        .call(lightOnPointing, petal => [petal])
        .call(withTooltip, describeCommunity);
    const heart = svg.append('g').attr('transform', `translate(${centre.x},${centre.y})`);
    drawTag(
        heart, shortened(node.label, Math.max(5, Math.min(18, Math.floor(scale / 2)))), '#1b2230');
    heart.classed('centre', true);
    if (scale > 30) drawLabels(svg, dots, radiusOf, [centre, ...places]);
    parts = [outlines, edgeLayers, drawnDots, tags];
  });
  return {element, light};
}
