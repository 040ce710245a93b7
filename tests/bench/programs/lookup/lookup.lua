local function leaf(key) return {key = key, hits = 0} end

local function tally(p, key)
  while p.key ~= key do
    if key < p.key then
      if not p.left then p.left = leaf(key) end
      p = p.left
    else
      if not p.right then p.right = leaf(key) end
      p = p.right
    end
  end
  p.hits = p.hits + 1
end

local function weight(p, depth)
  if not p then return 0 end
  return p.hits * depth + weight(p.left, depth + 1) + weight(p.right, depth + 1)
end

local function main(n)
  local root, seed = leaf(10000), 1
  for _ = 1, n do
    seed = (seed * 1103 + 12345) % 1000003
    tally(root, seed % 20000)
  end
  return weight(root, 1)
end

print(string.format("%d", main(io.read("*n"))))
