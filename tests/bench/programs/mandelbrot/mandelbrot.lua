local function escape_time(cr, ci)
  local x, y, k = 0.0, 0.0, 0
  while k < 200 and x * x + y * y <= 4.0 do
    local t = x * x - y * y + cr
    y = 2.0 * x * y + ci
    x = t
    k = k + 1
  end
  return k
end

local function main(n)
  local sum = 0
  for row = 0, n - 1 do
    for column = 0, 639 do
      sum = sum + escape_time(column / 256.0 - 2.0, (row * 37 % 512) / 256.0 - 1.0)
    end
  end
  return sum
end

print(string.format("%d", main(io.read("*n"))))
