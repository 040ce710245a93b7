"use strict";

function* numbers(n) {
  for (let i = 1; i <= n; i++) yield i;
}

function* unlessThirds(n) {
  for (const y of numbers(n)) if (y % 3 !== 0) yield y;
}

function* totals(n) {
  let total = 0;
  for (const y of unlessThirds(n)) yield total = (total + y) % 1000;
}

function main(n) {
  let sum = 0;
  for (const x of totals(n)) sum = (sum + x) % 1000003;
  return sum;
}

print(main(size));
