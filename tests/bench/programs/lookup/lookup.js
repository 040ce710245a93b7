"use strict";

function leaf(key) {
  return {key, hits: 0, left: null, right: null};
}

function tally(p, key) {
  while (p.key !== key) {
    p = key < p.key ? p.left || (p.left = leaf(key)) : p.right || (p.right = leaf(key));
  }
  p.hits++;
}

function weight(p, depth) {
  return p ? p.hits * depth + weight(p.left, depth + 1) + weight(p.right, depth + 1) : 0;
}

function main(n) {
  const root = leaf(10000);
  let seed = 1;
  for (let i = 0; i < n; i++) {
    seed = (seed * 1103 + 12345) % 1000003;
    tally(root, seed % 20000);
  }
  return weight(root, 1);
}

print(main(size));
