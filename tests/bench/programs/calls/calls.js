"use strict";

function fib(n) {
  return n < 2 ? n : fib(n - 1) + fib(n - 2);
}

function tak(x, y, z) {
  return y < x ? tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) : z;
}

function main(n) {
  let sum = 0;
  for (let i = 1; i <= n; i++) sum += fib(22 + i % 4) + tak(18, 12, 6 + i % 2);
  return sum;
}

print(main(size));
