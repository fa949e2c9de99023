// Building blocks of the views. Strings only ever become text nodes, so labels stay text.
import {communityAddress, nodeAddress} from './address.js';
import {shortened, shortName} from './format.js';
import {savePng, saveSvg} from './save.js';

// el('p.note', ...children) or el('a', {href}, ...children). Children that are false are skipped.
export function el(selector, ...children) {
  const [tag, ...classes] = selector.split('.');
  const element = document.createElement(tag);
  if (classes.length > 0) element.classList.add(...classes);
  const hasAttributes = children.length > 0 && children[0].constructor === Object;
  for (const [name, value] of Object.entries(hasAttributes ? children.shift() : {})) {
    if (name.startsWith('on')) {
      element.addEventListener(name.slice(2), value);
    } else {
      element.setAttribute(name, value);
    }
  }
  element.append(...children.flat(Infinity).filter(child => child !== false));
  return element;
}

export function card(title, ...children) {
  return el('section.card', el('h2', title), children);
}

// Each figure is [name, value, what it means].
export function figures(...list) {
  const figure = ([name, value, meaning]) =>
      el('div', el('dt', name), el('dd.value', value), el('dd.meaning', meaning));
  return el('dl.figures', list.filter(Boolean).map(figure));
}

export function nodeLabel(node, length = 60) {
  return el('bdi.label', shortened(node.label, length));
}

export function nodeLink(node) {
  return el('a', {href: nodeAddress(node)}, nodeLabel(node));
}

export function communityLink({number}) {
  return el('a', {href: communityAddress(number)}, el('span.wide', 'Community '), `${number}`);
}

// The first labels of these members, which tell more of a community than its number does.
export function memberSample(members, count, lead = '') {
  const labels = members.slice(0, count).map(({node}, i) => [i > 0 && ', ', nodeLabel(node, 24)]);
  return el('span.sample', labels.length > 0 && lead, labels, members.length > count && ', …');
}

export function labelLine({label}) {
  return label && el('bdi.sample', {title: label}, label);
}

// A community's name on its colour, so that no meaning rests on colour alone.
export function badge(community, colour) {
  const style = `background: ${colour}; color: ${inkOn(colour)}`;
  return el('span.badge', {style}, shortName(community));
}

export function inkOn(colour) {
  return d3.lab(colour).l > 55 ? '#10151c' : '#fff';
}

export function showTooltip(event, ...children) {
  const tooltip = document.getElementById('tooltip');
  tooltip.replaceChildren(el('div', children));
  tooltip.hidden = false;
  const farthest = document.documentElement.clientWidth - tooltip.offsetWidth - 8;
  const above = event.clientY - tooltip.offsetHeight - 14;
  tooltip.style.left = `${Math.max(8, Math.min(event.clientX + 12, farthest))}px`;
  tooltip.style.top = `${above > 0 ? above : event.clientY + 18}px`;
}

export function hideTooltip() {
  document.getElementById('tooltip').hidden = true;
}

// For selection.call: shows describe(datum) while the pointer is on an element.
export function withTooltip(selection, describe) {
  selection.each((datum, i, elements) => {
    elements[i].addEventListener('pointermove', event => showTooltip(event, describe(datum)));
    elements[i].addEventListener('pointerleave', hideTooltip);
  });
}

// Is drawn in real pixels, and again when its width changes, so that text keeps its size.
class Drawing extends HTMLElement {
  connectedCallback() {
    this.refresh();
  }

  refresh() {
    if (this.clientWidth === 0 || this.clientWidth === this.drawnWidth) return;
    this.drawnWidth = this.clientWidth;
    this.replaceChildren();
    this.draw(d3.select(this).append('svg').attr('width', this.drawnWidth), this.drawnWidth);
  }
}
customElements.define('moses-drawing', Drawing);
window.addEventListener('resize', () => {
  for (const element of document.querySelectorAll('moses-drawing')) element.refresh();
});

// draw(svg, width) fills the SVG selection and sets its height. Buttons below save the drawing.
export function drawing(description, draw) {
  const element =
      Object.assign(el('moses-drawing', {'role': 'img', 'aria-label': description}), {draw});
  const button = (format, save) =>
      el('button', {
        'aria-label': `Save as ${format}`,
        'onclick': () => save(element.firstChild, description),
      },
         format);
  return el(
      'figure', element, el('p.save', 'Save as', button('SVG', saveSvg), button('PNG', savePng)));
}
