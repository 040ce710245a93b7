"use strict";

function payments(left, largest) {
  let ways = 0;
  function note() {
    if (left === 0) ways++;
  }
  function pay(coin) {
    if (left === 0 || coin > largest) return note();
    if (coin <= left) {
      left -= coin;
      pay(coin);
      left += coin;
    }
    pay(coin + 1);
  }
  pay(1);
  return ways;
}

function main(n) {
  let sum = 0;
  for (let i = 1; i <= n; i++) sum += payments(30 + i % 8, 6);
  return sum;
}

print(main(size));
