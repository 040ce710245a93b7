"use strict";

function build(depth) {
  return depth === 0 ? [null, null] : [build(depth - 1), build(depth - 1)];
}

function nodes(tree) {
  return tree ? 1 + nodes(tree[0]) + nodes(tree[1]) : 0;
}

function main(n) {
  const kept = new Array(256).fill(null);
  let sum = 0;
  for (let i = 1; i <= n; i++) {
    sum += nodes(kept[i % 256]);
    kept[i % 256] = build(11);
  }
  for (const tree of kept) sum += nodes(tree);
  return sum;
}

print(main(size));
