def count_primes(prime, limit):
    for i in range(2, limit + 1):
        prime[i] = True
    found = 0
    for i in range(2, limit + 1):
        if prime[i]:
            found += 1
            for j in range(i + i, limit + 1, i):
                prime[j] = False
    return found

def main(n):
    prime = [False] * 100001
    total = 0
    for i in range(1, n + 1):
        total += count_primes(prime, 100000 - i % 100)
    return total

print(main(size))
