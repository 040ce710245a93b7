local wrap, yield = coroutine.wrap, coroutine.yield

local function worker(state)
  return wrap(function()
    while true do
      state = (state * 5 + 1) % 1024
      yield(state)
    end
  end)
end

local function main(n)
  local crew, sum = {}, 0
  for i = 1, 1000 do crew[i] = worker(i) end
  for _ = 1, n do
    for i = 1, 1000 do sum = (sum + crew[i]()) % 1000003 end
  end
  return sum
end

print(string.format("%d", main(io.read("*n"))))
