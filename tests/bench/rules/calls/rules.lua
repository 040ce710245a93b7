function add(a, b) return a + b end
function again(n, x) for i = 1, n do x = host(x) end return x end
