// Shows the view that the address names, so that links and the browser's Back button work.
import {atLevel, canGoBack, followAddresses, go, goBack, isFramed, presentAddress} from './address.js';
import {bridgesView} from './bridges.js';
import {communitiesView} from './communities.js';
import {communityView} from './community.js';
import {allNodes, chooseLevel, communityNumbered, coverOrigin, level, levels} from './data.js';
import {el, hideTooltip} from './dom.js';
import {innerMap, levelChoice, openingLevel, startTrailHere} from './levels.js';
import {innerMapView, mapView} from './map.js';
import {exampleNode, nodeView} from './node.js';
import {setUpSearch} from './search.js';
import {summaryView} from './summary.js';
import {hiddenNote, setUpSureness} from './sureness.js';

const graphTitle = coverOrigin().graphName || 'a graph';
const tabs = Array.from(
    document.querySelectorAll('header nav a'), link => [link, link.getAttribute('href')]);
const backButton = document.getElementById('back');
// Each level's is kept, so that one comes back to the same order and page.
const communityTables = new Map();

function absentView(what) {
  return [el('h1', 'Not in this page'), el('p.lead', `This page lists no such ${what}.`)];
}

function communityRoute(number, wantsMap) {
  const community = communityNumbered(number);
  if (!community) return ['#communities', absentView('community')];
  const map = wantsMap && innerMap(community);
  chooseLevel((map || community).level);
  return map ? ['#map', innerMapView(community)] : ['#communities', communityView(community)];
}

// The tab that an address belongs to, and its view.
function route({place, view, argument, levelNumber}) {
  chooseLevel(levels[levelNumber - 1] || openingLevel);
  if (view === '#community' || (view === '#map' && argument)) {
    return communityRoute(Number(argument), view === '#map');
  }
  switch (view) {
    case '#node': {
      const node = argument ? allNodes()[parseInt(argument, 10)] : exampleNode();
      return [
        view,
        node ? [levelChoice(`#node/${node.id}`), nodeView(node, !argument)] : absentView('node')
      ];
    }
    case '#communities':
      if (!communityTables.has(level)) communityTables.set(level, communitiesView());
      return [view, [levelChoice(place), communityTables.get(level)]];
    case '#bridges':
      return [view, [levelChoice(place), bridgesView()]];
    case '#summary':
      return [view, [levelChoice(place), summaryView()]];
    default:
      startTrailHere();
      return ['#map', [levelChoice('#map'), mapView()]];
  }
}

function showView() {
  const [tab, view] = route(presentAddress());
  for (const [link, address] of tabs) {
    link.setAttribute('href', atLevel(address));
    link.setAttribute('aria-current', address === tab ? 'page' : 'false');
  }
  backButton.setAttribute('aria-disabled', !canGoBack());
  hideTooltip();
  document.querySelector('main').replaceChildren(el('div', hiddenNote(), view));
  const heading = document.querySelector('h1');
  heading.tabIndex = -1;
  document.title = `${heading.firstChild.textContent.trim()} · ${graphTitle} · moses`;
  return heading;
}

function goUpOnEscape({key, target}) {
  const above = document.querySelector('.trail a:last-of-type');
  if (key === 'Escape' && above && !target.matches('input')) go(above.getAttribute('href'));
}

document.getElementById('title').textContent = graphTitle;
backButton.hidden = !isFramed;
backButton.addEventListener('click', goBack);
document.addEventListener('keydown', goUpOnEscape);
setUpSearch();
setUpSureness(() => {
  communityTables.clear();
  showView();
});
showView();
followAddresses(() => {
  showView().focus({preventScroll: true});
  window.scrollTo(0, 0);
});
