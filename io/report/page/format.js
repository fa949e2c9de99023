// Numbers as text. A figure that could not be computed arrives as null.

function formatter(specifier) {
  const format = d3.format(specifier);
  return value => Number.isFinite(value) ? format(value).replace(/^-/, '−') : 'undefined';
}

export const whole = formatter(',d');
export const tenths = formatter(',.1f');
export const hundredths = formatter(',.2f');
export const thousandths = formatter('.3f');
export const percent = formatter('.1%');
export const chance = formatter('.3~g');

// A weight, in any unit.
export function amount(value) {
  return value >= 1000 && value < 1e12 ? whole(value) : formatter('.4~g')(value);
}

export function counted(count, one, many = `${one}s`) {
  return `${whole(count)} ${count === 1 ? one : many}`;
}

export function countedCommunities(count) {
  return counted(count, 'community', 'communities');
}

// The letter keeps a community apart from a node whose label is a number.
export function shortName(community) {
  return `C${community.number}`;
}

export function shortened(text, length) {
  const characters = Array.from(text.slice(0, 2 * length + 1));
  return characters.length <= length ? text : `${characters.slice(0, length - 1).join('')}…`;
}
