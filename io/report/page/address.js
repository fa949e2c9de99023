// The addresses of the views, and going to them.
import {level, levels} from './data.js';

// A frame, as in a notebook, shares its history with the page around it, and a link in it may lead
// to that page. So there the addresses are kept here.
export const isFramed = window !== window.top;
const visited = [location.hash];
let showAddress;

export function atLevel(address, {number} = level) {
  return levels.length > 1 ? `${address}/level/${number}` : address;
}

export function nodeAddress(node) {
  return atLevel(`#node/${node.id}`);
}

export function communityAddress(number) {
  return `#community/${number}`;
}

// '#node/7/level/2' has the place '#node/7', of the view '#node' and the argument '7'.
export function presentAddress() {
  const address = isFramed ? visited[visited.length - 1] : location.hash;
  const [place, levelNumber] = address.split('/level/');
  const [view, argument] = place.split('/');
  return {place, view, argument, levelNumber: Number(levelNumber)};
}

export function go(address) {
  if (!isFramed) {
    location.hash = address;
    return;
  }
  visited.push(address);
  showAddress();
}

export function canGoBack() {
  return visited.length > 1;
}

export function goBack() {
  if (!canGoBack()) return;
  visited.pop();
  showAddress();
}

export function followAddresses(show) {
  showAddress = show;
  if (!isFramed) {
    window.addEventListener('hashchange', show);
    return;
  }
  document.addEventListener('click', event => {
    const link = event.target.closest('a[href^="#"]');
    if (!link) return;
    event.preventDefault();
    go(link.getAttribute('href'));
  });
}
