"use strict";

const rule = {
  sum: (a, b) => ["sum", derive(a), derive(b)],
  product: (a, b) => ["sum", ["product", derive(a), b], ["product", a, derive(b)]],
};
const action = {sum: (a, b) => (a + b) % 10007, product: (a, b) => a * b % 10007};
const value = {x: 0, y: 7};

function derive(e) {
  if (e === "x") return 1;
  return typeof e === "object" ? rule[e[0]](e[1], e[2]) : 0;
}

function valueOf(e) {
  if (typeof e === "number") return e;
  return typeof e === "string" ? value[e] : action[e[0]](valueOf(e[1]), valueOf(e[2]));
}

function main(n) {
  const e = ["product", ["sum", ["product", "x", "x"], "y"],
    ["product", ["sum", "x", 3], ["sum", ["product", "y", "x"], 5]]];
  let sum = 0;
  for (let i = 1; i <= n; i++) {
    value.x = i % 100;
    sum += valueOf(derive(derive(derive(e))));
  }
  return sum;
}

print(main(size));
