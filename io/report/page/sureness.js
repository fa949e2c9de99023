// The control that hides what a consensus is unsure of, and the words that say so.
import {allCommunities, hasConfidences, hideUnder, leastConfidence, listedCommunities} from './data.js';
import {el} from './dom.js';
import {countedCommunities} from './format.js';

const STEPS = [0.6, 0.75, 0.9, 1];

export function setUpSureness(redraw) {
  if (!hasConfidences) return;
  const onchange = event => {
    hideUnder(Number(event.target.value));
    redraw();
  };
  const choices =
      STEPS.map(step => el('option', {value: step}, step < 1 ? `${step} or more` : '1'));
  document.querySelector('nav').after(
      el('label.sureness', 'Confidence ',
         el('select', {id: 'sureness', onchange}, el('option', {value: 0}, 'any'), choices)));
}

export function hiddenNote() {
  if (leastConfidence === 0) return false;
  const hidden = listedCommunities().length - allCommunities().length;
  return el(
      'p.notice', el('b', `What has a confidence under ${leastConfidence} is hidden: `),
      `${countedCommunities(hidden)}, and such members of the others. `,
      'Sizes and other figures are still those of the whole cover.');
}

// For a drawing's key.
export const PALE_NOTE = hasConfidences && 'The paler a dot or a petal, the less sure it is. ';
