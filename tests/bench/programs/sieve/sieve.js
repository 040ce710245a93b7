"use strict";

function countPrimes(prime, limit) {
  for (let i = 2; i <= limit; i++) prime[i] = true;
  let found = 0;
  for (let i = 2; i <= limit; i++) {
    if (prime[i]) {
      found++;
      for (let j = i + i; j <= limit; j += i) prime[j] = false;
    }
  }
  return found;
}

function main(n) {
  const prime = [false, false];
  let sum = 0;
  for (let i = 1; i <= n; i++) sum += countPrimes(prime, 100000 - i % 100);
  return sum;
}

print(main(size));
