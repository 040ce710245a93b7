local function count_primes(prime, limit)
  for i = 2, limit do prime[i] = true end
  local found = 0
  for i = 2, limit do
    if prime[i] then
      found = found + 1
      for j = i + i, limit, i do prime[j] = false end
    end
  end
  return found
end

local function main(n)
  local prime, sum = {false}, 0
  for i = 1, n do sum = sum + count_primes(prime, 100000 - i % 100) end
  return sum
end

print(string.format("%d", main(io.read("*n"))))
