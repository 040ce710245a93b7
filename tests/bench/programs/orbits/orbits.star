X, Y, Z, VX, VY, VZ, MASS = range(7)

def attract(a, b, dt):
    dx = a[X] - b[X]
    dy = a[Y] - b[Y]
    dz = a[Z] - b[Z]
    d2 = dx * dx + dy * dy + dz * dz
    f = dt / (d2 * math.sqrt(d2))
    ma = a[MASS]
    mb = b[MASS]
    a[VX] -= dx * mb * f; a[VY] -= dy * mb * f; a[VZ] -= dz * mb * f
    b[VX] += dx * ma * f; b[VY] += dy * ma * f; b[VZ] += dz * ma * f

def advance(bodies, dt):
    for i in range(len(bodies)):
        for j in range(i + 1, len(bodies)):
            attract(bodies[i], bodies[j], dt)
    for b in bodies:
        b[X] += dt * b[VX]; b[Y] += dt * b[VY]; b[Z] += dt * b[VZ]

def main(n):
    bodies = [
        [float(k * k), 0.0, k / 8, 0.0, 1 / k if k else 0.0, 0.0, 0.0001220703125 if k else 1.0]
        for k in range(5)
    ]
    for _ in range(n):
        advance(bodies, 0.0009765625)
    total = 0.0
    for b in bodies:
        total += abs(b[X]) + abs(b[Y])
    return int(total * 1000)

print(main(size))
