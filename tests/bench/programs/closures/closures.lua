local function sigma(low, high, term)
  local sum = 0
  for i = low, high do sum = sum + term(i) end
  return sum
end

local function main(n)
  local calls = 0
  local total = sigma(1, n, function(i)
    return sigma(1, 100, function(j)
      return sigma(1, 8, function(k)
        calls = calls + 1
        if i + k > j then return j - k end
        return k
      end)
    end) % 1000
  end)
  return total + calls
end

print(string.format("%d", main(io.read("*n"))))
