"use strict";

function sigma(low, high, term) {
  let sum = 0;
  for (let i = low; i <= high; i++) sum += term(i);
  return sum;
}

function main(n) {
  let calls = 0;
  const total = sigma(1, n, i => sigma(1, 100, j => sigma(1, 8, k => {
    calls++;
    return i + k > j ? j - k : k;
  })) % 1000);
  return total + calls;
}

print(main(size));
