// The map's drawing of communities as discs. A shape is {community, colour}.
import {go} from './address.js';
import {attributeNames, confidenceOf, membersOf} from './data.js';
import {drawing, withTooltip} from './dom.js';
import {describeCommunity, edgePath, fitInto, mapBox, paleness} from './drawing.js';
import {counted, shortened, shortName, whole} from './format.js';
import {addressInside, innerMap} from './levels.js';
import {layOutShapes} from './map_layout.js';

const LEAST_CAPTIONED_RADIUS = 11;
const LEAST_NESTING_RADIUS = 20;
const MAX_NESTED_PARTS = 60;

// A hint of what a click will show.
function drawParts(disc, {community, r}) {
  const map = r >= LEAST_NESTING_RADIUS && innerMap(community);
  if (!map || map.shapes.length === 0) return;
  const parts = map.shapes.slice(0, MAX_NESTED_PARTS).map(({size}) => ({r: Math.sqrt(size)}));
  const around = d3.packEnclose(d3.packSiblings(parts));
  const scale = (r - 3) / Math.max(around.r, Math.sqrt(community.size));
  disc.append('g')
      .attr('class', 'parts')
      .selectAll('circle')
      .data(parts)
      .join('circle')
      .attr('cx', part => scale * (part.x - around.x))
      .attr('cy', part => scale * (part.y - around.y))
      .attr('r', part => Math.max(0.5, scale * part.r - 1));
}

// Writes the first of `texts` that fits the width, and cuts the last if none does.
function writeWithin(line, texts, width) {
  const fits = text => line.text(text).node().getComputedTextLength() <= width;
  if (texts.some(fits)) return true;
  const last = texts[texts.length - 1];
  return d3.range(Math.min(last.length, 24), 4, -1).some(length => fits(shortened(last, length)));
}

// Of a label such as "team sales (80%)", the attribute and the value. One of members has neither.
function captionOf({label}) {
  if (attributeNames().length === 0) return {value: label};
  const name = label &&
      attributeNames()
          .filter(each => label.startsWith(`${each} `))
          .sort((a, b) => b.length - a.length)[0];
  const value = name && /^ (.*?) \(\d+%\)/s.exec(label.slice(name.length));
  return value ? {name, value: value[1]} : {};
}

// What names it, or its id; then its size, then its strongest member: as many as there is room for.
function drawCaption(disc, {community, r}) {
  if (r < LEAST_CAPTIONED_RADIUS) return;
  const size = Math.max(9, Math.min(19, 6 + r / 5));
  const small = Math.max(9.5, 0.72 * size);
  const [strongest] = membersOf(community);
  const {name, value} = r >= 19 ? captionOf(community) : {};
  const lines = [
    name && r >= 26 && [small, [name]],
    value ? [Math.max(9, Math.min(size, 2.6 * r / value.length)), [value], 'name'] :
            [size, [shortName(community)], 'name'],
    r >= 19 && [small, [counted(community.size, 'member'), whole(community.size)]],
    r >= 44 && !value && strongest && [small, [`such as ${shortened(strongest.node.label, 24)}`]],
  ].filter(Boolean);
  const caption = disc.append('g').attr('class', 'caption');
  let height = 0;
  for (const [fontSize, texts, role] of lines) {
    const line = caption.append('text')
                     .attr('class', role)
                     .attr('font-size', fontSize)
                     .attr('y', height + 0.62 * fontSize);
    const isFit = role && !value ? line.text(texts[0]).node().getComputedTextLength() <= 2 * r - 2 :
                                   writeWithin(line, texts, 1.8 * r);
    if (!isFit) {
      line.remove();
      break;
    }
    height += 1.24 * fontSize;
  }
  caption.attr('transform', `translate(0,${- height / 2})`);
}

function drawShape(disc, shape) {
  disc.append('circle').attr('class', 'backing').attr('r', shape.r);
  disc.append('circle').attr('class', 'body').attr('r', shape.r).attr('stroke', shape.colour);
  drawParts(disc, shape);
  drawCaption(disc, shape);
}

// Returns the drawing, and light(shape), which fades all that it has no link to; light() undoes
// that.
export function shapesDrawing(description, shapes, links) {
  let discs, pointedLinks;
  const light = lit => {
    const own = links.filter(({source, target}) => source === lit || target === lit);
    const near = new Set([lit, ...own.flatMap(({source, target}) => [source, target])]);
    discs.classed('dimmed', shape => Boolean(lit) && !near.has(shape));
    discs.classed('lit', shape => shape === lit);
    pointedLinks.attr('d', edgePath(own));
  };
  const element = drawing(description, (svg, width) => {
    const box = {...mapBox(svg, width), margin: 8, maxScale: 1.15};
    layOutShapes(shapes, links, box);
    svg.attr('height', fitInto(shapes, box).height);
    const boldest = Math.min(12, 2 + 40 / Math.sqrt(links.length + 1));
    svg.append('g')
        .attr('class', 'links')
        .selectAll('path')
        .data(links)
        .join('path')
        .attr('d', link => edgePath([link]))
        .attr('stroke-width', link => Math.max(0.5, boldest * link.closeness))
        .attr('stroke-opacity', link => 0.16 + 0.34 * Math.sqrt(link.closeness));
    pointedLinks = svg.append('path').attr('class', 'pointed-edges');
    discs = svg.append('g')
                .selectAll('g')
                .data(shapes)
                .join('g')
                .attr('class', 'shape')
                .attr('transform', ({x, y}) => `translate(${x},${y})`)
                .attr('fill', shape => shape.colour)
                .attr('opacity', shape => paleness(confidenceOf(shape.community)))
                .each((shape, i, all) => drawShape(d3.select(all[i]), shape))
                .on('click', shape => go(addressInside(shape.community)))
                .on('pointerenter', shape => light(shape))
                .on('pointerleave', () => light())
                .call(withTooltip, describeCommunity);
  });
  return {element, light};
}
