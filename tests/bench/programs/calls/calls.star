def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)

def tak(x, y, z):
    return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) if y < x else z

def main(n):
    total = 0
    for i in range(1, n + 1):
        total += fib(22 + i % 4) + tak(18, 12, 6 + i % 2)
    return total

print(main(size))
