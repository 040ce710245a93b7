# An inner function cannot assign to an outer variable, so those are lists of one.
def payments(amount, largest):
    ways, left = [0], [amount]

    def note():
        if left[0] == 0:
            ways[0] += 1

    def pay(coin):
        if left[0] == 0 or coin > largest:
            return note()
        if coin <= left[0]:
            left[0] -= coin
            pay(coin)
            left[0] += coin
        pay(coin + 1)

    pay(1)
    return ways[0]

def main(n):
    total = 0
    for i in range(1, n + 1):
        total += payments(30 + i % 8, 6)
    return total

print(main(size))
