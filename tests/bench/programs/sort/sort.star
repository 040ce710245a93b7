def quicksort(a, low, high):
    i, j, pivot = low, high, a[(low + high) // 2]
    while i <= j:
        while a[i] < pivot:
            i += 1
        while a[j] > pivot:
            j -= 1
        if i <= j:
            a[i], a[j] = a[j], a[i]
            i += 1
            j -= 1
    if low < j:
        quicksort(a, low, j)
    if i < high:
        quicksort(a, i, high)

def main(n):
    a, seed, total = [0] * 20000, 1, 0
    for _ in range(n):
        for i in range(20000):
            seed = (seed * 1103 + 12345) % 1000003
            a[i] = seed
        quicksort(a, 0, 19999)
        for x in a:
            total = (total * 31 + x) % 1000003
    return total

print(main(size))
