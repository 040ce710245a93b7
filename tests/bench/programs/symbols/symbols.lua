local rule, action, value = {}, {}, {y = 7}

local function derive(e)
  if e == "x" then return 1 end
  if type(e) ~= "table" then return 0 end
  return rule[e[1]](e[2], e[3])
end

function rule.sum(a, b) return {"sum", derive(a), derive(b)} end
function rule.product(a, b) return {"sum", {"product", derive(a), b}, {"product", a, derive(b)}} end
function action.sum(a, b) return (a + b) % 10007 end
function action.product(a, b) return a * b % 10007 end

local function value_of(e)
  local kind = type(e)
  if kind == "number" then return e end
  if kind == "string" then return value[e] end
  return action[e[1]](value_of(e[2]), value_of(e[3]))
end

local function main(n)
  local e = {"product", {"sum", {"product", "x", "x"}, "y"},
    {"product", {"sum", "x", 3}, {"sum", {"product", "y", "x"}, 5}}}
  local sum = 0
  for i = 1, n do
    value.x = i % 100
    sum = sum + value_of(derive(derive(derive(e))))
  end
  return sum
end

print(string.format("%d", main(io.read("*n"))))
