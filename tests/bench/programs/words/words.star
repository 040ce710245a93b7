def occurrences(word, counts):
    count = counts.get(word, 0) + 1
    counts[word] = count
    return count

def main(n):
    counts, seed, total = {}, 1, 0
    for i in range(1, n + 1):
        word = ""
        for _ in range(2 + i % 3):
            seed = (seed * 1103 + 12345) % 1000003
            s = seed % 8 * 2
            word += "kalominuresatevo"[s:s + 2]
        total = (total + len(word) * occurrences(word, counts)) % 1000003
    return total

print(main(size))
