local sqrt = math.sqrt

local function attract(a, b, dt)
  local dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
  local d2 = dx * dx + dy * dy + dz * dz
  local f, ma, mb = dt / (d2 * sqrt(d2)), a.mass, b.mass
  a.vx = a.vx - dx * mb * f; a.vy = a.vy - dy * mb * f; a.vz = a.vz - dz * mb * f
  b.vx = b.vx + dx * ma * f; b.vy = b.vy + dy * ma * f; b.vz = b.vz + dz * ma * f
end

local function advance(bodies, dt)
  for i = 1, #bodies do
    for j = i + 1, #bodies do attract(bodies[i], bodies[j], dt) end
  end
  for i = 1, #bodies do
    local b = bodies[i]
    b.x = b.x + dt * b.vx; b.y = b.y + dt * b.vy; b.z = b.z + dt * b.vz
  end
end

local function main(n)
  local bodies = {}
  for k = 0, 4 do
    bodies[k + 1] = {x = k * k * 1.0, y = 0.0, z = k / 8, vx = 0.0, vz = 0.0,
      vy = k == 0 and 0.0 or 1 / k, mass = k == 0 and 1.0 or 0.0001220703125}
  end
  for _ = 1, n do advance(bodies, 0.0009765625) end
  local sum = 0
  for _, b in ipairs(bodies) do sum = sum + math.abs(b.x) + math.abs(b.y) end
  return math.floor(sum * 1000)
end

print(string.format("%d", main(io.read("*n"))))
