"use strict";

function quicksort(a, low, high) {
  const pivot = a[(low + high) >> 1];
  let i = low, j = high;
  while (i <= j) {
    while (a[i] < pivot) i++;
    while (a[j] > pivot) j--;
    if (i <= j) {
      const held = a[i];
      a[i++] = a[j];
      a[j--] = held;
    }
  }
  if (low < j) quicksort(a, low, j);
  if (i < high) quicksort(a, i, high);
}

function main(n) {
  const a = [];
  let seed = 1, sum = 0;
  for (let pass = 0; pass < n; pass++) {
    for (let i = 0; i < 20000; i++) a[i] = seed = (seed * 1103 + 12345) % 1000003;
    quicksort(a, 0, 19999);
    for (let i = 0; i < 20000; i++) sum = (sum * 31 + a[i]) % 1000003;
  }
  return sum;
}

print(main(size));
