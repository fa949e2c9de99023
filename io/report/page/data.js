// The page's data. Each stream is decoded when a view first needs it; detail.h gives their layout.

import {ascending} from './lists.js';

const payload = JSON.parse(document.getElementById('data').textContent);
const utf8 = new TextDecoder('utf-8', {ignoreBOM: true});

export const {isHierarchy, listed} = payload;

// The counterpart of bytes.h.
class Reader {
  constructor(base64) {
    const binary = atob(base64);
    this.bytes = new Uint8Array(binary.length);
    for (let i = 0; i < binary.length; i++) this.bytes[i] = binary.charCodeAt(i);
    this.view = new DataView(this.bytes.buffer);
    this.at = 0;
  }

  get done() {
    return this.at >= this.bytes.length;
  }

  count() {
    for (let value = 0, scale = 1;; scale *= 128) {
      const byte = this.bytes[this.at++];
      value += (byte & 127) * scale;
      if (!(byte & 128)) return value;
    }
  }

  hundredths() {
    const code = this.count();
    return code % 2 ? (1 - code) / 200 : code / 200;
  }

  float() {
    this.at += 4;
    return this.view.getFloat32(this.at - 4, true);
  }

  text() {
    const length = this.count();
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  value({type, decimals}) {
    if (type === 'real') return decimals > 0 ? this.hundredths() : this.float();
    return type === 'integer' ? this.count() : utf8.decode(this.text());
  }

  row(columns) {
    return columns.map(column => this.value(column));
  }
}

function lazy(make) {
  let value;
  return () => value || (value = make());
}

// The fit's columns, for nodes, communities and memberships. Each has a name, a meaning, a type and
// its decimals. The first of a community is its gain, and that of a membership its strength.
function decodeColumns(base64) {
  const kinds = [[], [], []];
  for (const reader = new Reader(base64); !reader.done;) {
    kinds[reader.count()].push({
      type: ['real', 'integer', 'text'][reader.count()],
      decimals: reader.count(),
      name: utf8.decode(reader.text()),
      meaning: utf8.decode(reader.text()),
    });
  }
  return {nodeColumns: kinds[0], communityColumns: kinds[1], memberColumns: kinds[2]};
}

function placeOf(columns, name, type) {
  return columns.findIndex(column => column.name === name && column.type === type);
}

// From coarse to fine. A plain cover is one level, and of no kind.
export const levels = payload.levels.map((encoded, i) => {
  const made = {
    number: i + 1,
    kind: ['merged', 'groups', 'split', 'circles'][encoded.summary.kind],
    summary: encoded.summary,
    counts: {listed: encoded.listed, sketched: encoded.sketched, drawable: encoded.drawable},
    ...decodeColumns(encoded.columns),
    memberships: lazy(() => decodeMemberships(encoded.memberships)),
    nodeValues: lazy(
        () => encoded.nodeValues === '' && i > 0 ? levels[i - 1].nodeValues() :
                                                   decodeNodeValues(made, encoded.nodeValues)),
    communities: lazy(() => decodeCommunities(made, encoded.communities)),
    shown: lazyOfShown(() => showCommunities(made)),
    holders: lazyOfShown(() => invert(made)),
    bridges: lazy(() => decodeBridges(encoded.bridges)),
    maps: lazyOfShown(() => decodeMaps(made, encoded.maps)),
  };
  return made;
});

// The level that the views show, and its figures.
export let level = levels[0];
export let summary = level.summary;

export function chooseLevel(chosen) {
  level = chosen;
  summary = chosen.summary;
}

// A consensus has a confidence for each community and membership. The rest is sure.
const COMMUNITY_CONFIDENCE = placeOf(level.communityColumns, 'confidence', 'real');
const MEMBER_CONFIDENCE = placeOf(level.memberColumns, 'confidence', 'real');
export const hasConfidences = !isHierarchy && COMMUNITY_CONFIDENCE >= 0 && MEMBER_CONFIDENCE >= 0;
export let leastConfidence = 0;

export function hideUnder(confidence) {
  leastConfidence = confidence;
}

// Is made again when what is hidden changes.
function lazyOfShown(make) {
  let value, madeFor;
  return () => {
    if (madeFor !== leastConfidence) [value, madeFor] = [make(), leastConfidence];
    return value;
  };
}

function decodeTexts(base64) {
  const texts = [];
  for (const reader = new Reader(base64); !reader.done;) texts.push(utf8.decode(reader.text()));
  return texts;
}

export const coverOrigin = lazy(() => {
  const texts = decodeTexts(payload.origin);
  const settings = d3.range(2, texts.length, 2).map(i => texts.slice(i, i + 2));
  return {graphName: texts[0], coverName: texts[1], settings};
});

// Each has its id, label, degree, and the weight of its edges.
export const allNodes = lazy(() => {
  const reader = new Reader(payload.nodes);
  let buffer = new Uint8Array(256);
  return d3.range(listed.nodes).map(id => {
    const shared = reader.count();
    const rest = reader.text();
    const length = shared + rest.length;
    if (length > buffer.length) {
      const before = buffer;
      buffer = new Uint8Array(length);
      buffer.set(before);
    }
    buffer.set(rest, shared);
    return {
      id,
      label: utf8.decode(buffer.subarray(0, length)),
      degree: reader.count(),
      edgeWeight: summary.hasEdgeWeights && reader.float(),
    };
  });
});

export const attributeNames = lazy(() => decodeTexts(payload.attributeNames));

// Each has a name, and a value for each node's id. A missing one is empty.
export const allAttributes = lazy(() => {
  const reader = new Reader(payload.attributes);
  return attributeNames().map(name => {
    const known = [''];
    const value = () => known[reader.count() || known.push(utf8.decode(reader.text())) - 1];
    return {name, values: d3.range(listed.nodes).map(value)};
  });
});

export const hasLabels = placeOf(level.communityColumns, 'label', 'text') >= 0;

function decodeBridges(base64) {
  const bridges = [];
  for (const reader = new Reader(base64); !reader.done;) {
    bridges.push({node: allNodes()[reader.count()], bridging: reader.float()});
  }
  return bridges;
}

function decodeMemberships(base64) {
  const counts = new Uint32Array(listed.nodes);
  for (let reader = new Reader(base64), id = 0; !reader.done;) {
    const code = reader.count();
    const first = id;
    id += code % 2 ? reader.count() : 1;
    counts.fill(Math.floor(code / 2), first, id);
  }
  return counts;
}

// The number of a node's communities, listed or not.
export function membershipsOf(node, at = level) {
  return at.memberships()[node.id];
}

function decodeNodeValues({nodeColumns}, base64) {
  const reader = new Reader(base64);
  return d3.range(listed.nodes).map(() => reader.row(nodeColumns));
}

// A community's `members` are ascending ids of nodes: all of them if it is listed, and else the
// strongest.
function decodeCommunities(of, base64) {
  const {counts, communityColumns, memberColumns} = of;
  const labelPlace = placeOf(communityColumns, 'label', 'text');
  const reader = new Reader(base64);
  return d3.range(counts.listed + counts.sketched).map(rank => {
    const number = reader.count();
    const size = reader.count();
    const edges = reader.count();
    const community = {
      level: of,
      number,
      size,
      edges,
      density: size > 1 ? edges / (size * (size - 1) / 2) : 0,
      conductance: reader.float(),
      values: reader.row(communityColumns),
      edgeWeight: summary.hasEdgeWeights && reader.float(),
      parent: isHierarchy ? reader.count() : 0,
      parts: isHierarchy ? reader.count() : 0,
      isListed: rank < counts.listed,
      drawable: rank < counts.drawable,
      members: [],
      memberValues: memberColumns.map(() => []),
    };
    community.label = community.values[labelPlace] || false;
    for (let left = community.isListed ? size : reader.count(), id = 0; left > 0; left--) {
      community.members.push(id += reader.count());
      memberColumns.forEach((column, c) => community.memberValues[c].push(reader.value(column)));
    }
    return community;
  });
}

export function confidenceOf(community) {
  return hasConfidences ? community.values[COMMUNITY_CONFIDENCE] : 1;
}

// Its figures stay those of the whole community.
function withSureMembers(community) {
  if (leastConfidence === 0) return community;
  const isSure = (value, place) =>
      community.memberValues[MEMBER_CONFIDENCE][place] >= leastConfidence;
  return {
    ...community,
    members: community.members.filter(isSure),
    memberValues: community.memberValues.map(values => values.filter(isSure)),
  };
}

// By their numbers.
function showCommunities(of) {
  const sure = of.communities().filter(community => confidenceOf(community) >= leastConfidence);
  return new Map(sure.map(community => [community.number, withSureMembers(community)]));
}

export function allCommunities(at = level) {
  return [...at.shown().values()];
}

// The chosen level is tried first, to spare decoding the others.
export function communityNumbered(number) {
  const holder = [level, ...levels].find(other => other.shown().has(number));
  return holder && holder.shown().get(number);
}

// By their parents' numbers. Hidden communities and their links are left out.
function decodeMaps(of, base64) {
  const maps = new Map();
  for (const reader = new Reader(base64); !reader.done;) {
    const parent = reader.count();
    const records =
        d3.range(reader.count())
            .map(
                () => ({
                  community: of.shown().get(reader.count()),
                  links: d3.range(reader.count()).map(() => [reader.count(), reader.count() / 127]),
                }));
    const kept = records.filter(record => record.community);
    kept.forEach((record, place) => Object.assign(record, {place}));
    const links = new Map();  // a link may be there from both ends
    for (const {place, links: own} of kept) {
      for (const [to, closeness] of own.filter(([other]) => records[other].community)) {
        const ends = ascending([place, records[to].place]);
        links.set(ends.join(), [...ends, closeness]);
      }
    }
    const shapes = kept.map(record => record.community);
    maps.set(parent, {level: of, shapes, links: [...links.values()]});
  }
  return maps;
}

// The map of a level or of a community's parts, if the page has it. Its `shapes` are the largest of
// the `total` communities, and a link is [place, place, closeness].
export function mapOf(place) {
  const [at, parent, total] = levels.includes(place) ?
      [place, 0, place.summary.communities] :
      [levels[place.level.number], place.number, place.parts];
  const map = total > 0 && at.maps().get(parent);
  return map && {...map, total};
}

// The strongest first.
export function membersOf(community) {
  const nodes = allNodes();
  const [strengths] = community.memberValues;
  return community.members
      .map((id, place) => ({node: nodes[id], place, strength: strengths[place]}))
      .sort((a, b) => b.strength - a.strength);
}

// The cover inverted: for each node id its listed communities, if it has any.
function invert(of) {
  const lists = new Array(listed.nodes);
  for (const community of allCommunities(of).filter(each => each.isListed)) {
    for (const id of community.members) (lists[id] || (lists[id] = [])).push(community);
  }
  return lists;
}

export function communitiesOf(node, at = level) {
  return at.holders()[node.id] || [];
}

export function strengthIn(community, node) {
  return community.memberValues[0][d3.bisectLeft(community.members, node.id)];
}

export function confidenceIn(community, node) {
  if (!hasConfidences) return 1;
  return community.memberValues[MEMBER_CONFIDENCE][d3.bisectLeft(community.members, node.id)];
}

// The edges stay encoded. Only where each row starts is kept, in bytes and in edges.
const edgeRows = lazy(() => {
  const reader = new Reader(payload.edges);
  const starts = new Uint32Array(listed.nodes + 1).fill(reader.bytes.length);
  const firstEdges = new Uint32Array(listed.nodes + 1);
  starts[0] = 0;
  for (let at = 0, row = 0, edges = 0; at < reader.bytes.length; at++) {
    if (reader.bytes[at] === 0) {
      starts[++row] = at + 1;
      firstEdges[row] = edges;
    } else if (reader.bytes[at] < 128) {
      edges++;
    }
  }
  return {reader, starts, firstEdges, weights: new Reader(payload.weights).view};
});

// Calls visit(id, the edge's weight).
function forEachLaterNeighbour(id, visit) {
  const {reader, starts, firstEdges, weights} = edgeRows();
  reader.at = starts[id];
  for (let gap, later = id, edge = firstEdges[id]; !reader.done && (gap = reader.count()) > 0;) {
    visit(later += gap, summary.hasEdgeWeights ? weights.getFloat32(4 * edge++, true) : 1);
  }
}

// Maps each neighbour to the weight of its edge.
export function neighboursOf(node) {
  const nodes = allNodes();
  const found = new Map();
  for (let id = 0; id < node.id; id++) {
    forEachLaterNeighbour(id, (later, weight) => later === node.id && found.set(nodes[id], weight));
  }
  forEachLaterNeighbour(node.id, (later, weight) => found.set(nodes[later], weight));
  return found;
}

// The edges among items that each have a `node`, as {source, target, weight}.
export function edgesAmong(items) {
  const byId = new Map(items.map(item => [item.node.id, item]));
  const edges = [];
  for (const [id, source] of byId) {
    forEachLaterNeighbour(id, (later, weight) => {
      if (byId.has(later)) edges.push({source, target: byId.get(later), weight});
    });
  }
  return edges;
}
