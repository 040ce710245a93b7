local wrap, yield = coroutine.wrap, coroutine.yield

local function numbers(n)
  return wrap(function()
    for i = 1, n do yield(i) end
  end)
end

local function unless_thirds(n)
  return wrap(function()
    for y in numbers(n) do
      if y % 3 ~= 0 then yield(y) end
    end
  end)
end

local function totals(n)
  return wrap(function()
    local total = 0
    for y in unless_thirds(n) do
      total = (total + y) % 1000
      yield(total)
    end
  end)
end

local function main(n)
  local sum = 0
  for x in totals(n) do sum = (sum + x) % 1000003 end
  return sum
end

print(string.format("%d", main(io.read("*n"))))
