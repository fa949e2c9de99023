// Places a node's communities around it like petals. A petal's own members form a disc at its tip.
// Those that two petals side by side share form a disc that lies in both, and all other shared
// members gather near the centre. The unit of length is the distance between two dots.

import {measureFit} from './drawing.js';

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const SPIRAL_PITCH = 0.58;
const DISC_MARGIN = 0.75;
const DISC_GAP = 0.2;

// A circular order in which petals side by side share many members, by cheapest insertion.
function ringOrder(petals, dots) {
  const shared = (a, b) =>
      a === b ? 0 : d3.sum(dots, ({tints}) => tints.includes(a) && tints.includes(b));
  const ring = petals.slice(0, 2);
  for (const petal of petals.slice(2)) {
    const gains = ring.map((before, i) => {
      const after = ring[(i + 1) % ring.length];
      return shared(before, petal) + shared(petal, after) - shared(before, after);
    });
    ring.splice(gains.lastIndexOf(Math.max(...gains)) + 1, 0, petal);
  }
  return ring;
}

// Going round: a petal's own disc, the one that it shares with the next petal, and so on.
function formDiscs(ring, dots) {
  const discOf = (...petals) => {
    const own = dots.filter(
        ({tints}) =>
            tints.length === petals.length && petals.every(petal => tints.includes(petal)));
    const reach = own.length > 1 ? SPIRAL_PITCH * Math.sqrt(own.length) : 0;
    return {petals, dots: own, r: reach + DISC_MARGIN};
  };
  const joints = ring.length > 2 ? ring.length : ring.length - 1;
  return ring.flatMap((petal, i) => {
    const joint = i < joints && discOf(petal, ring[(i + 1) % ring.length]);
    return joint && joint.dots.length > 0 ? [discOf(petal), joint] : [discOf(petal)];
  });
}

// Sets the discs side by side around a clearing of at least this radius, and returns its radius.
function placeDiscs(discs, leastClearing) {
  let clearing = leastClearing;
  const distance = disc => clearing + disc.r + (disc.petals.length === 1 ? 1 : 0);
  const arc = disc => 2 * Math.asin((disc.r + DISC_GAP) / distance(disc));
  while (d3.sum(discs, arc) > 2 * Math.PI) clearing *= 1.03;

  // Spare room goes between petals that share no disc, if there are any.
  const apart = discs.filter(
      (disc, i) => disc.petals.length === 1 && discs[(i + 1) % discs.length].petals.length === 1);
  const spaced = apart.length > 0 ? apart : discs;
  const spare = (2 * Math.PI - d3.sum(discs, arc)) / spaced.length;
  let angle = apart.length === 1 && apart[0] === discs[discs.length - 1] ?
      spare / 2 + Math.PI / 2 :
      -Math.PI / 2 - arc(discs[0]) / 2;
  for (const disc of discs) {
    disc.angle = angle + arc(disc) / 2;
    disc.x = distance(disc) * Math.cos(disc.angle);
    disc.y = distance(disc) * Math.sin(disc.angle);
    angle += arc(disc) + (spaced.includes(disc) ? spare : 0);
  }
  return clearing;
}

// A sunflower's spiral, filled from the side that faces the centre.
function fillDisc({dots, x, y}) {
  const seats = dots.map((dot, i) => {
    const radius = dots.length > 1 ? SPIRAL_PITCH * Math.sqrt(i + 0.5) : 0;
    return {x: x + radius * Math.cos(i * GOLDEN_ANGLE), y: y + radius * Math.sin(i * GOLDEN_ANGLE)};
  });
  seats.sort((a, b) => Math.hypot(a.x, a.y) - Math.hypot(b.x, b.y));
  dots.forEach((dot, i) => Object.assign(dot, seats[i]));
}

// Each dot is drawn towards the mean direction of its petals, and the others push it aside.
function fillClearing(dots, hole, clearing) {
  dots.forEach((dot, i) => {
    const x = d3.mean(dot.tints, petal => Math.cos(petal.tip.angle));
    const y = d3.mean(dot.tints, petal => Math.sin(petal.tip.angle));
    const angle = Math.atan2(y, x) + 0.05 * Math.sin(i);  // so that no two start as one
    const radius = d3.interpolate(hole + 0.8, clearing - 0.8)(Math.hypot(x, y));
    dot.x = radius * Math.cos(angle);
    dot.y = radius * Math.sin(angle);
  });
  const keepInside = () => {
    for (const dot of dots) {
      const radius = Math.hypot(dot.x, dot.y);
      const allowed = Math.max(hole + 0.5, Math.min(radius, clearing - 0.5));
      dot.x *= allowed / radius;
      dot.y *= allowed / radius;
    }
  };
  d3.forceSimulation(dots)
      .force('x', d3.forceX(dot => dot.x).strength(0.03))
      .force('y', d3.forceY(dot => dot.y).strength(0.03))
      .force('apart', d3.forceCollide(0.66).iterations(2))
      .force('inside', keepInside)
      .alphaDecay(0.05)
      .stop()
      .tick(100);
}

// Turns the ring of discs so that it can be drawn as large as the box allows.
function turnToFit(discs, box) {
  const turned = (disc, by) => {
    const [angle, distance] = [disc.angle + by, Math.hypot(disc.x, disc.y)];
    return {angle, x: distance * Math.cos(angle), y: distance * Math.sin(angle), r: disc.r};
  };
  const turns = d3.range(0, Math.PI, Math.PI / 24);
  const scales = turns.map(
      by => measureFit([{x: 0, y: 0}, ...discs.map(disc => turned(disc, by))], box).scale);
  const best = turns[scales.findIndex(scale => scale >= 0.98 * Math.max(...scales))];
  for (const disc of discs) Object.assign(disc, turned(disc, best));
}

// Gives each dot an x and a y, and each petal its `discs` and their `tip`. The centre is at 0, 0.
// Dots that come first sit nearest to it. Returns the discs.
export function layOutFlower(petals, dots, box) {
  const discs = formDiscs(ringOrder(petals, dots), dots);
  for (const petal of petals) {
    petal.discs = discs.filter(disc => disc.petals.includes(petal));
    petal.tip = petal.discs.find(disc => disc.petals.length === 1);
  }
  const inDiscs = new Set(discs.flatMap(disc => disc.dots));
  const inner = dots.filter(dot => !inDiscs.has(dot));
  const hole = 1 + Math.sqrt(dots.length) / 11;
  const clearing =
      placeDiscs(discs, Math.sqrt(hole ** 2 + 0.6 * inner.length) + (inner.length > 0));
  turnToFit(discs, box);
  discs.forEach(fillDisc);
  fillClearing(inner, hole, clearing);
  return discs;
}
