"use strict";

function escapeTime(cr, ci) {
  let x = 0, y = 0, k = 0;
  while (k < 200 && x * x + y * y <= 4) {
    const t = x * x - y * y + cr;
    y = 2 * x * y + ci;
    x = t;
    k++;
  }
  return k;
}

function main(n) {
  let sum = 0;
  for (let row = 0; row < n; row++) {
    for (let column = 0; column < 640; column++) {
      sum += escapeTime(column / 256 - 2, (row * 37 % 512) / 256 - 1);
    }
  }
  return sum;
}

print(main(size));
