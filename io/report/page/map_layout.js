// Places things so that those that are linked lie near each other. The same input gives the same
// picture.

const STRESS_ROUNDS = 24;
const SHAPES_FILL = 0.36;  // the share of the box that the shapes take
const MAX_STRETCH = 1.7;
const LEAST_RADIUS = 3.5;

// The lengths of all shortest paths. Things with no path between them are as far apart as most.
function pathLengths(things, links) {
  const places = new Map(things.map((thing, i) => [thing, i]));
  const lengths = things.map(() => new Float64Array(things.length).fill(Infinity));
  for (const {source, target, length} of links) {
    const [i, j] = [places.get(source), places.get(target)];
    lengths[i][j] = lengths[j][i] = length;
  }
  lengths.forEach((via, k) => {
    for (const row of lengths) {
      const first = row[k];
      if (first === Infinity) continue;
      for (let j = 0; j < row.length; j++) {
        if (first + via[j] < row[j]) row[j] = first + via[j];
      }
    }
  });
  const longest = d3.max(lengths, row => d3.max(row.filter(Number.isFinite))) || 1;
  return lengths.map(row => row.map(length => Math.min(length, longest)));
}

// Centres them, and turns their longest axis along the longer side of the box.
function alignWith(box, things) {
  const [x, y] = [d3.mean(things, thing => thing.x), d3.mean(things, thing => thing.y)];
  for (const thing of things) Object.assign(thing, {x: thing.x - x, y: thing.y - y});
  const slope = Math.atan2(
      d3.sum(things, thing => 2 * thing.x * thing.y),
      d3.sum(things, thing => thing.x ** 2 - thing.y ** 2));
  const turn = (box.width < box.height ? Math.PI / 2 : 0) - slope / 2;
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  for (const thing of things) {
    Object.assign(thing, {x: cos * thing.x - sin * thing.y, y: sin * thing.x + cos * thing.y});
  }
}

// Makes distances follow the lengths of paths, one pair at a time. Unlike forces alone, this seldom
// ends in a tangle.
function followPaths(things, links, box) {
  const lengths = pathLengths(things, links);
  const n = things.length;
  let seed = 1;
  const random = () => (seed = seed * 48271 % 2147483647) / 2147483647;
  const [xs, ys] = [Float64Array.from(things, random), Float64Array.from(things, random)];
  const boldest = d3.max(lengths, row => d3.max(row)) ** 2;
  const gentlest = 0.05 * (d3.min(links, link => link.length) || 1) ** 2;
  for (let round = 0; round < STRESS_ROUNDS; round++) {
    const pace = boldest * (gentlest / boldest) ** (round / (STRESS_ROUNDS - 1));
    for (let step = 0; step < Math.max(200, n * n / 2); step++) {
      const i = Math.floor(random() * n);
      const j = Math.floor(random() * n);
      if (i === j) continue;
      const dx = xs[i] - xs[j];
      const dy = ys[i] - ys[j];
      const wanted = lengths[i][j];
      const share = Math.min(1, pace / (wanted * wanted)) *
          (1 - wanted / (Math.sqrt(dx * dx + dy * dy) || wanted)) / 2;
      xs[i] -= share * dx;
      ys[i] -= share * dy;
      xs[j] += share * dx;
      ys[j] += share * dy;
    }
  }
  things.forEach((thing, i) => Object.assign(thing, {x: xs[i], y: ys[i], vx: 0, vy: 0}));
  alignWith(box, things);
}

// Spreads them over `share` of the box's width and height. The few that lie far out are drawn in,
// so that they do not dwarf the rest.
function spreadOver(box, things, share) {
  const [across, down] = ['x', 'y'].map(axis => d3.deviation(things, thing => thing[axis]) || 1);
  const width = Math.min(box.width, MAX_STRETCH * box.height * across / down);
  const height = Math.min(box.height, MAX_STRETCH * box.width * down / across);
  const reach = ({x, y}) => Math.hypot(x / across, y / down) || 1;
  const drawnIn = distance => Math.tanh(distance / 2.4);
  const farthest = drawnIn(d3.max(things, reach));
  for (const thing of things) {
    const scale = share / 2 * drawnIn(reach(thing)) / farthest / reach(thing);
    thing.x *= scale * width / across;
    thing.y *= scale * height / down;
  }
}

// Pushes things of the radius room(thing) apart, while each is drawn to where it was.
function separate(things, room, box) {
  const keepInside = () => {
    for (const thing of things) {
      for (const [axis, side] of [['x', box.width], ['y', box.height]]) {
        const most = Math.max(0, side / 2 - room(thing));
        thing[axis] = Math.max(-most, Math.min(thing[axis], most));
      }
    }
  };
  d3.forceSimulation(things)
      .force('x', d3.forceX(thing => thing.x).strength(0.12))
      .force('y', d3.forceY(thing => thing.y).strength(0.12))
      .force('inside', keepInside)
      .force('apart', d3.forceCollide(room).iterations(2))
      .alphaDecay(0.08)
      .stop()
      .tick(80);
}

// Gives each shape an x, a y, and a radius r for its community's size. A link is {source, target,
// closeness}, with a closeness of at most 1. Shapes of one colour keep together.
export function layOutShapes(shapes, links, box) {
  const area = box.width * box.height;
  const sizes = shapes.map(shape => shape.community.size);
  const unit = Math.min(
      Math.sqrt(SHAPES_FILL * area / Math.PI / (d3.sum(sizes) || 1)),
      0.42 * Math.min(box.width, box.height) / Math.sqrt(d3.max(sizes)));
  shapes.forEach((shape, i) => {
    shape.r = Math.max(LEAST_RADIUS, unit * Math.sqrt(sizes[i]));
  });
  const gap = Math.min(44, 0.15 * Math.sqrt(area / shapes.length));
  const length = ({source, target, closeness}) => (source.colour === target.colour ? 1 : 3) *
      (source.r + target.r + 2 * gap / Math.sqrt(closeness));
  followPaths(shapes, links.map(link => ({...link, length: length(link)})), box);
  spreadOver(box, shapes, Math.min(0.98, 0.35 + 0.05 * shapes.length));
  separate(shapes, shape => shape.r + gap / 2, box);
}

// Gives each dot an x and a y, in the box's pixels. An edge is {source, target, length}.
export function layOutDots(dots, edges, box, room) {
  followPaths(dots, edges, box);
  // Distances alone leave dense communities in a heap.
  const simulation = d3.forceSimulation(dots).alpha(0.5).alphaDecay(0.03).stop();
  for (const dot of dots) Object.assign(dot, {x: 50 * dot.x, y: 50 * dot.y});
  const pull = d3.forceLink(edges).distance(edge => 25 * edge.length);
  const usual = pull.strength();
  simulation.force('edges', pull.strength(edge => 1.5 * usual(edge) / edge.length ** 2))
      .force('repulsion', d3.forceManyBody().strength(-90))
      .force('x', d3.forceX().strength(0.04))
      .force('y', d3.forceY().strength(0.06))
      .tick(100);
  alignWith(box, dots);
  spreadOver(box, dots, Math.min(1, 0.3 + 0.04 * dots.length));
  separate(dots, () => room, box);
}
