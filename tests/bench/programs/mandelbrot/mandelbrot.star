def escape_time(cr, ci):
    x, y, k = 0.0, 0.0, 0
    while k < 200 and x * x + y * y <= 4.0:
        t = x * x - y * y + cr
        y = 2.0 * x * y + ci
        x = t
        k += 1
    return k

def main(n):
    total = 0
    for row in range(n):
        for column in range(640):
            total += escape_time(column / 256.0 - 2.0, (row * 37 % 512) / 256.0 - 1.0)
    return total

print(main(size))
