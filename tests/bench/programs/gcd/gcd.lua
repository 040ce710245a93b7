local function gcd(a, b)
  while b ~= 0 do
    local r = a % b
    a = b
    b = r
  end
  return a
end

local function main(n)
  local sum = 0
  for i = 1, n do
    for j = 1, 1000 do sum = (sum * 31 + gcd(i, j)) % 1000003 end
  end
  return sum
end

print(string.format("%d", main(io.read("*n"))))
