local abs, column = math.abs, {}

local function safe(row, c)
  for r = row - 1, 1, -1 do
    if column[r] == c or abs(column[r] - c) == row - r then return false end
  end
  return true
end

local function place(row)
  if row > 8 then return 1 end
  local ways = 0
  for c = 1, 8 do
    if safe(row, c) then
      column[row] = c
      ways = ways + place(row + 1)
    end
  end
  return ways
end

local function main(n)
  local sum = 0
  for _ = 1, n do sum = sum + place(1) end
  return sum
end

print(string.format("%d", main(io.read("*n"))))
