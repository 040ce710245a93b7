local function build(depth)
  if depth == 0 then return {} end
  return {build(depth - 1), build(depth - 1)}
end

local function nodes(tree)
  if not tree then return 0 end
  return 1 + nodes(tree[1]) + nodes(tree[2])
end

local function main(n)
  local kept, sum = {}, 0
  for i = 1, n do
    sum = sum + nodes(kept[1 + i % 256])
    kept[1 + i % 256] = build(11)
  end
  for i = 1, 256 do sum = sum + nodes(kept[i]) end
  return sum
end

print(string.format("%d", main(io.read("*n"))))
