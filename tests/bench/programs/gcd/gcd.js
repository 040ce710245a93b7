"use strict";

function gcd(a, b) {
  while (b !== 0) {
    const r = a % b;
    a = b;
    b = r;
  }
  return a;
}

function main(n) {
  let sum = 0;
  for (let i = 1; i <= n; i++) {
    for (let j = 1; j <= 1000; j++) sum = (sum * 31 + gcd(i, j)) % 1000003;
  }
  return sum;
}

print(main(size));
