def safe(column, row, c):
    for r in range(row - 1, -1, -1):
        if column[r] == c or abs(column[r] - c) == row - r:
            return False
    return True

def place(column, row):
    if row == 8:
        return 1
    ways = 0
    for c in range(8):
        if safe(column, row, c):
            column[row] = c
            ways += place(column, row + 1)
    return ways

def main(n):
    total = 0
    for _ in range(n):
        total += place([0] * 8, 0)
    return total

print(main(size))
