// The control that hides what a consensus is unsure of, and the words that say so.
import {allCommunities, hasConfidences, hideUnder, leastConfidence, level} from './data.js';
import {el} from './dom.js';
import {countedCommunities, hundredths} from './format.js';

export function setUpSureness(redraw) {
  if (!hasConfidences) return;
  const shown = el('output', hundredths(0));
  const oninput = ({target}) => shown.replaceChildren(hundredths(target.valueAsNumber));
  const onchange = ({target}) => {
    hideUnder(target.valueAsNumber);
    redraw();
  };
  const slider =
      el('input', {type: 'range', min: 0, max: 1, step: 0.05, value: 0, oninput, onchange});
  document.querySelector('nav').after(el('label.sureness', 'Least confidence', slider, shown));
}

export function hiddenNote() {
  if (leastConfidence === 0) return false;
  const hidden = level.communities().length - allCommunities().length;
  return el(
      'p.notice', el('b', `What has a confidence under ${leastConfidence} is hidden: `),
      `${countedCommunities(hidden)}, and such members of the others. `,
      'Sizes and other figures are still those of the whole cover.');
}

// For a drawing's key.
export const PALE_NOTE = hasConfidences && 'The paler something is drawn, the less sure it is. ';
