function add(a, b) { return a + b }
function again(n, x) { for (let i = 1; i <= n; i++) x = host(x); return x }
