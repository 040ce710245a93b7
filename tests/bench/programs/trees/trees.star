def build(depth):
    return (None, None) if depth == 0 else (build(depth - 1), build(depth - 1))

def nodes(tree):
    return 1 + nodes(tree[0]) + nodes(tree[1]) if tree else 0

def main(n):
    kept, total = [None] * 256, 0
    for i in range(1, n + 1):
        total += nodes(kept[i % 256])
        kept[i % 256] = build(11)
    for tree in kept:
        total += nodes(tree)
    return total

print(main(size))
