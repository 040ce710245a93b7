local function occurrences(word, counts)
  local count = (counts[word] or 0) + 1
  counts[word] = count
  return count
end

local function main(n)
  local counts, seed, sum = {}, 1, 0
  for i = 1, n do
    local word = ""
    for _ = 1, 2 + i % 3 do
      seed = (seed * 1103 + 12345) % 1000003
      local s = seed % 8 * 2
      word = word .. string.sub("kalominuresatevo", s + 1, s + 2)
    end
    sum = (sum + #word * occurrences(word, counts)) % 1000003
  end
  return sum
end

print(string.format("%d", main(io.read("*n"))))
