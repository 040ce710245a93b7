"use strict";

function* worker(state) {
  for (;;) yield state = (state * 5 + 1) % 1024;
}

function main(n) {
  const crew = [];
  for (let i = 1; i <= 1000; i++) crew.push(worker(i));
  let sum = 0;
  for (let turn = 0; turn < n; turn++) {
    for (const w of crew) sum = (sum + w.next().value) % 1000003;
  }
  return sum;
}

print(main(size));
