local floor = math.floor

local function quicksort(a, low, high)
  local i, j, pivot = low, high, a[floor((low + high) / 2)]
  while i <= j do
    while a[i] < pivot do i = i + 1 end
    while a[j] > pivot do j = j - 1 end
    if i <= j then
      a[i], a[j] = a[j], a[i]
      i = i + 1
      j = j - 1
    end
  end
  if low < j then quicksort(a, low, j) end
  if i < high then quicksort(a, i, high) end
end

local function main(n)
  local a, seed, sum = {}, 1, 0
  for _ = 1, n do
    for i = 1, 20000 do
      seed = (seed * 1103 + 12345) % 1000003
      a[i] = seed
    end
    quicksort(a, 1, 20000)
    for i = 1, 20000 do sum = (sum * 31 + a[i]) % 1000003 end
  end
  return sum
end

print(string.format("%d", main(io.read("*n"))))
