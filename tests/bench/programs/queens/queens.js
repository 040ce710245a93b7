"use strict";

function safe(column, row, c) {
  for (let r = row - 1; r >= 0; r--) {
    if (column[r] === c || Math.abs(column[r] - c) === row - r) return false;
  }
  return true;
}

function place(column, row) {
  if (row === 8) return 1;
  let ways = 0;
  for (let c = 0; c < 8; c++) {
    if (safe(column, row, c)) {
      column[row] = c;
      ways += place(column, row + 1);
    }
  }
  return ways;
}

function main(n) {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += place([], 0);
  return sum;
}

print(main(size));
