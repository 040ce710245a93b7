def gcd(a, b):
    while b != 0:
        r = a % b
        a = b
        b = r
    return a

def main(n):
    total = 0
    for i in range(1, n + 1):
        for j in range(1, 1001):
            total = (total * 31 + gcd(i, j)) % 1000003
    return total

print(main(size))
