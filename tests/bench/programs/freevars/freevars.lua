local function payments(left, largest)
  local ways = 0
  local function note()
    if left == 0 then ways = ways + 1 end
  end
  local function pay(coin)
    if left == 0 or coin > largest then return note() end
    if coin <= left then
      left = left - coin
      pay(coin)
      left = left + coin
    end
    return pay(coin + 1)
  end
  pay(1)
  return ways
end

local function main(n)
  local sum = 0
  for i = 1, n do sum = sum + payments(30 + i % 8, 6) end
  return sum
end

print(string.format("%d", main(io.read("*n"))))
