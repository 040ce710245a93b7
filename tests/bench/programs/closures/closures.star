def sigma(low, high, term):
    total = 0
    for i in range(low, high + 1):
        total += term(i)
    return total

def main(n):
    calls = [0]

    def plane(i):
        def row(j):
            def cell(k):
                calls[0] += 1
                return j - k if i + k > j else k

            return sigma(1, 8, cell)

        return sigma(1, 100, row) % 1000

    return sigma(1, n, plane) + calls[0]

print(main(size))
