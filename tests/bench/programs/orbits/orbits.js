"use strict";

function attract(a, b, dt) {
  const dx = a.x - b.x, dy = a.y - b.y, dz = a.z - b.z;
  const d2 = dx * dx + dy * dy + dz * dz;
  const f = dt / (d2 * Math.sqrt(d2)), ma = a.mass, mb = b.mass;
  a.vx -= dx * mb * f; a.vy -= dy * mb * f; a.vz -= dz * mb * f;
  b.vx += dx * ma * f; b.vy += dy * ma * f; b.vz += dz * ma * f;
}

function advance(bodies, dt) {
  for (let i = 0; i < bodies.length; i++) {
    for (let j = i + 1; j < bodies.length; j++) attract(bodies[i], bodies[j], dt);
  }
  for (const b of bodies) {
    b.x += dt * b.vx; b.y += dt * b.vy; b.z += dt * b.vz;
  }
}

function main(n) {
  const bodies = [0, 1, 2, 3, 4].map(k => ({
    x: k * k, y: 0, z: k / 8, vx: 0, vy: k ? 1 / k : 0, vz: 0, mass: k ? 0.0001220703125 : 1,
  }));
  for (let i = 0; i < n; i++) advance(bodies, 0.0009765625);
  return Math.floor(1000 * bodies.reduce((sum, b) => sum + Math.abs(b.x) + Math.abs(b.y), 0));
}

print(main(size));
