KEY, HITS, LEFT, RIGHT = range(4)

def leaf(key):
    return [key, 0, None, None]

def tally(p, key):
    while p[KEY] != key:
        side = LEFT if key < p[KEY] else RIGHT
        if not p[side]:
            p[side] = leaf(key)
        p = p[side]
    p[HITS] += 1

def weight(p, depth):
    return p[HITS] * depth + weight(p[LEFT], depth + 1) + weight(p[RIGHT], depth + 1) if p else 0

def main(n):
    root, seed = leaf(10000), 1
    for _ in range(n):
        seed = (seed * 1103 + 12345) % 1000003
        tally(root, seed % 20000)
    return weight(root, 1)

print(main(size))
