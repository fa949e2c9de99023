// Debian's D3 has these, but D3 5 as its authors released it does not.

// The first of the items with the least key.
export function leastBy(items, key) {
  const keys = items.map(key);
  return items[keys.indexOf(d3.min(keys))];
}

export function ascending(items, key = item => item) {
  return [...items].sort((a, b) => key(a) - key(b));
}

// How often each value occurs.
export function occurrences(values) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) || 0) + 1);
  return counts;
}
