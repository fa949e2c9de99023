// The page's data. Each stream is decoded when a view first needs it; detail.h gives their layout.

const payload = JSON.parse(document.getElementById('data').textContent);
const utf8 = new TextDecoder('utf-8', {ignoreBOM: true});

export const summary = payload.summary;
export const listed = payload.listed;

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

// The fit's columns, for nodes, communities and memberships. Each has a name, a meaning, a type and
// its decimals. The first of a community is its gain, and that of a membership its strength.
export const [nodeColumns, communityColumns, memberColumns] = (() => {
  const kinds = [[], [], []];
  for (const reader = new Reader(payload.columns); !reader.done;) {
    kinds[reader.count()].push({
      type: ['real', 'integer', 'text'][reader.count()],
      decimals: reader.count(),
      name: utf8.decode(reader.text()),
      meaning: utf8.decode(reader.text()),
    });
  }
  return kinds;
})();

function lazy(make) {
  let value;
  return () => value || (value = make());
}

// A consensus has a confidence for each community and membership. The rest is sure.
const [COMMUNITY_CONFIDENCE, MEMBER_CONFIDENCE] = [communityColumns, memberColumns].map(
    columns => columns.findIndex(column => column.name === 'confidence' && column.type === 'real'));
export const hasConfidences = COMMUNITY_CONFIDENCE >= 0 && MEMBER_CONFIDENCE >= 0;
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

export const coverOrigin = lazy(() => {
  const texts = [];
  for (const reader = new Reader(payload.origin); !reader.done;) {
    texts.push(utf8.decode(reader.text()));
  }
  const settings = d3.range(2, texts.length, 2).map(i => texts.slice(i, i + 2));
  return {graphName: texts[0], coverName: texts[1], settings};
});

// Each has its id, label, degree, number of communities, values of the columns, and the weight of
// its edges.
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
      memberships: reader.count(),
      values: reader.row(nodeColumns),
      edgeWeight: summary.hasEdgeWeights && reader.float(),
    };
  });
});

// By falling gain. A community's `members` are ascending ids of nodes.
export const listedCommunities = lazy(() => {
  const reader = new Reader(payload.communities);
  return d3.range(listed.communities).map(rank => {
    const number = reader.count();
    const size = reader.count();
    const edges = reader.count();
    const community = {
      number,
      size,
      edges,
      density: size > 1 ? edges / (size * (size - 1) / 2) : 0,
      conductance: reader.float(),
      values: reader.row(communityColumns),
      edgeWeight: summary.hasEdgeWeights && reader.float(),
      drawable: rank < listed.drawable,
      members: [],
      memberValues: memberColumns.map(() => []),
    };
    for (let i = 0, id = 0; i < size; i++) {
      community.members.push(id += reader.count());
      memberColumns.forEach((column, c) => community.memberValues[c].push(reader.value(column)));
    }
    return community;
  });
});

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

export const allCommunities = lazyOfShown(
    () => listedCommunities()
              .filter(community => confidenceOf(community) >= leastConfidence)
              .map(withSureMembers));

export function communityNumbered(number) {
  return allCommunities().find(community => community.number === number);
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
const holders = lazyOfShown(() => {
  const lists = new Array(listed.nodes);
  for (const community of allCommunities()) {
    for (const id of community.members) (lists[id] || (lists[id] = [])).push(community);
  }
  return lists;
});

export function communitiesOf(node) {
  return holders()[node.id] || [];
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
