local function fib(n)
  if n < 2 then return n end
  return fib(n - 1) + fib(n - 2)
end

local function tak(x, y, z)
  if y < x then return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) end
  return z
end

local function main(n)
  local sum = 0
  for i = 1, n do sum = sum + fib(22 + i % 4) + tak(18, 12, 6 + i % 2) end
  return sum
end

print(string.format("%d", main(io.read("*n"))))
