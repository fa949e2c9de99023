import {atLevel} from './address.js';
import {conductanceChart, histogram} from './charts.js';
import {coverOrigin, isHierarchy, level, listed, summary} from './data.js';
import {card, el, figures} from './dom.js';
import {chance, counted, countedCommunities, hundredths, percent, tenths, thousandths, whole} from './format.js';
import {levelNote, levelsCard} from './levels.js';

const HAS_NO_LEVEL = isHierarchy && !level.kind;

export function emptyCoverNote() {
  if (HAS_NO_LEVEL) {
    return el(
        'p.notice', el('b', 'This graph has no communities at any scale. '),
        'Nothing in it stands out from chance, so the hierarchy has no level. That is the right ',
        'answer for a random graph. If you expected communities, check with “moses info” that the ',
        'file was read as you meant.');
  }
  const advice = summary.edges === 0 ?
      'The graph has no edges, so there is nothing to find.' :
      'If it came from a search, no set of nodes had enough edges among them to stand out from ' +
          'chance. That is the right answer for a random graph, and for one with few triangles, ' +
          'such as a tree or a bipartite graph. If you expected communities, check with “moses ' +
          'info” that the file was read as you meant, then try “--preset strong” or “--model ' +
          'groups”.';
  return el('p.notice', el('b', 'This cover has no communities. '), advice);
}

export function leftOutNote() {
  const {counts} = level;
  const missing =
      [
        [summary.edges - listed.edges, `of the ${counted(summary.edges, 'edge')}`],
        [summary.nodes - listed.nodes, `of the ${counted(summary.nodes, 'node')}`],
        [
          summary.communities - counts.listed - counts.sketched,
          `of the ${countedCommunities(summary.communities)}`
        ],
      ].filter(([count]) => count > 0)
          .map(([count, what]) => `${whole(count)} ${what}`);
  if (counts.sketched > 0) missing.push(`most members of ${countedCommunities(counts.sketched)}`);
  return missing.length > 0 &&
      el('p.notice',
         el('b', `To stay within ${listed.maxBytes / 1e6} MB, this page leaves out `,
            `${new Intl.ListFormat('en-GB').format(missing)}. `),
         'The summary’s figures and charts are still those of the whole graph. ',
         counts.drawable > 0 && counts.drawable < summary.communities &&
             `The edges of ${countedCommunities(counts.drawable)} are here. `,
         'For a fuller page, raise “--max-size”.');
}

function inWords() {
  const graph = `${counted(summary.nodes, 'node')} and ${counted(summary.edges, 'edge')}`;
  if (summary.communities === 0) {
    return [el('p.lead', `This graph has ${graph}.`), emptyCoverNote()];
  }
  const {median} = summary.memberships;
  return [
    noiseNote(),
    el('p.lead', `This graph of ${graph} has ${countedCommunities(summary.communities)}`,
       Boolean(level.kind) && ` at level ${level.number}`, ': sets of nodes ',
       'with many edges among them. A node can be in several, or in none. ',
       `Here a typical node is in ${median === 0 ? 'none' : whole(median)}, and a typical `,
       `community has ${counted(summary.sizes.median, 'member')}.`),
    el('p.actions', el('a.button.primary', {href: atLevel('#node')}, 'See one node’s communities'),
       el('a.button', {href: atLevel('#communities')}, 'List all communities')),
  ];
}

export function noiseNote() {
  return summary.beyondChance === false &&
      el('p.notice', el('b', 'These communities may be noise: '),
         'a random graph with the same degrees gives ones as strong.');
}

// Noise has a gain too, so there it is not told.
function verdict() {
  if (summary.communities === 0 || !Number.isFinite(summary.ratio)) return false;
  if (summary.beyondChance === false) return el('p', 'It fits no better than chance would.');
  return el(
      'p',
      summary.ratio < 1 ?
          `With these communities, the graph takes ${
              percent(1 - summary.ratio)} less information to ` +
              'describe than it does as a random graph.' :
          'These communities describe the graph no better than a random graph does.',
      summary.beyondChance === true &&
          ' They are beyond chance: stronger than those of a random graph with the same degrees.');
}

function fitCard() {
  const ofNodes = summary.hasNodeWeights ? 'nodes of weight 1' : 'nodes';
  const pIn = `${summary.hasDensities ? 'mean ' : ''}chance that a community joins two ` +
      (summary.hasNodeWeights ? 'members of weight 1' : 'of its members');
  const densities =
      summary.hasDensities ? 'a density for each community' : 'one density for all communities';
  const weights = summary.hasNodeWeights ? ', and a weight for each node' : '';
  const model = `The “${summary.model}” model fitted ${densities}${weights}.` +
      (summary.hasEdgeWeights && summary.model === 'groups' ? ' It used the edges’ weights.' : '');
  return card(
      'How well it fits', verdict(),
      figures(
          ['Ratio', thousandths(summary.ratio), 'lower is better; a random graph has 1'],
          ['Objective', tenths(summary.objective), 'log probability, in nats; higher is better'],
          'agreement' in summary &&
              [
                'Agreement', hundredths(summary.agreement),
                'between one run and the next; 1 is a match'
              ],
          summary.communities > 0 && ['p_in', chance(summary.pIn), pIn],
          [
            'p_out', chance(summary.pOut),
            `chance of an edge between ${ofNodes} that share no community`
          ]),
      el('p.note', model, ' A nat is a unit of information, about 1.44 bits.'));
}

function originCard() {
  const {graphName, coverName, settings} = coverOrigin();
  const facts = [['graph', graphName], ['cover', coverName], ...settings];
  const fact = ([name, value]) => value !== '' && [el('dt', name), el('dd', el('bdi', value))];
  return card(
      'How the cover was made', el('dl.facts', facts.map(fact)),
      settings.length === 0 &&
          el('p.note',
             'The cover’s file does not record its settings. One that “moses detect” writes as ' +
                 '.json does.'));
}

function distributionCard(title, distribution, valueTitle, countTitle) {
  if (!distribution) return false;
  const {least, median, most} = distribution;
  const range = least === most ?
      `Always ${whole(most)}.` :
      `From ${whole(least)} to ${whole(most)}, with a median of ${whole(median)}.`;
  return card(title, el('p.note', range), histogram(distribution, valueTitle, countTitle));
}

export function summaryView() {
  const any = summary.communities > 0;
  return [
    el('h1', 'Summary', levelNote()),
    inWords(),
    leftOutNote(),
    el('section.card',
       figures(
           ['Nodes', whole(summary.nodes), 'in the graph'],
           ['Edges', whole(summary.edges), 'in the graph'],
           ['Communities', whole(summary.communities), 'together called the cover'],
           ['Overlap', hundredths(summary.overlap), 'communities for each node, on average'],
           ['Unassigned', whole(summary.unassigned), 'nodes in no community'],
           ['Edges covered', percent(summary.edgeCoverage), 'of edges lie inside a community'])),
    levelsCard(),
    el('div.halves', !HAS_NO_LEVEL && fitCard(), originCard(),
       any &&
           distributionCard(
               'Communities for each node', summary.memberships, 'Communities that a node is in',
               'Nodes'),
       distributionCard('Community size', summary.sizes, 'Members', 'Communities'),
       distributionCard('Degree', summary.degrees, 'Edges of a node', 'Nodes'),
       any &&
           card(
               'Conductance against size',
               el('p.note',
                  'Each dot is a community. Near 0 it is cut off from the rest; near 1 most ',
                  'of its members’ edges lead out, as is usual when they are in many communities.'),
               conductanceChart(summary.profile))),
  ];
}
