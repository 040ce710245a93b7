"use strict";

function occurrences(word, counts) {
  const count = (counts.get(word) || 0) + 1;
  counts.set(word, count);
  return count;
}

function main(n) {
  const counts = new Map();
  let seed = 1, sum = 0;
  for (let i = 1; i <= n; i++) {
    let word = "";
    for (let k = 2 + i % 3; k > 0; k--) {
      seed = (seed * 1103 + 12345) % 1000003;
      const s = seed % 8 * 2;
      word += "kalominuresatevo".slice(s, s + 2);
    }
    sum = (sum + word.length * occurrences(word, counts)) % 1000003;
  }
  return sum;
}

print(main(size));
