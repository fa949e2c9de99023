// Shows the view that the address names, so that links and the browser's Back button work.
import {communitiesView} from './communities.js';
import {communityView} from './community.js';
import {allNodes, communityNumbered, coverOrigin} from './data.js';
import {el, hideTooltip} from './dom.js';
import {exampleNode, nodeView} from './node.js';
import {setUpSearch} from './search.js';
import {summaryView} from './summary.js';
import {hiddenNote, setUpSureness} from './sureness.js';

const graphTitle = coverOrigin().graphName || 'a graph';
let communityTable;  // is kept, so that one comes back to the same order and page

function absentView(what) {
  return [el('h1', 'Not in this page'), el('p.lead', `This page lists no such ${what}.`)];
}

// The tab that an address belongs to, and its view.
function route(address) {
  const [name, argument] = address.split('/');
  switch (name) {
    case '#node': {
      const node = argument ? allNodes()[parseInt(argument, 10)] : exampleNode();
      return ['#node', node ? nodeView(node, !argument) : absentView('node')];
    }
    case '#community': {
      const community = communityNumbered(Number(argument));
      return ['#communities', community ? communityView(community) : absentView('community')];
    }
    case '#communities':
      communityTable = communityTable || communitiesView();
      return ['#communities', communityTable];
    default:
      return ['#summary', summaryView()];
  }
}

function showView() {
  const [tab, view] = route(location.hash);
  for (const link of document.querySelectorAll('nav a')) {
    link.setAttribute('aria-current', link.hash === tab ? 'page' : 'false');
  }
  hideTooltip();
  document.querySelector('main').replaceChildren(el('div', hiddenNote(), view));
  const heading = document.querySelector('h1');
  heading.tabIndex = -1;
  document.title = `${heading.firstChild.textContent.trim()} · ${graphTitle} · moses`;
  return heading;
}

document.getElementById('title').textContent = graphTitle;
setUpSearch();
setUpSureness(() => {
  communityTable = undefined;
  showView();
});
showView();
window.addEventListener('hashchange', () => {
  showView().focus({preventScroll: true});
  window.scrollTo(0, 0);
});
