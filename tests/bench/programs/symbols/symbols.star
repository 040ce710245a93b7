rule = {
    "sum": lambda a, b: ("sum", derive(a), derive(b)),
    "product": lambda a, b: ("sum", ("product", derive(a), b), ("product", a, derive(b))),
}
action = {"sum": lambda a, b: (a + b) % 10007, "product": lambda a, b: a * b % 10007}
value = {"y": 7}

def derive(e):
    if e == "x":
        return 1
    return rule[e[0]](e[1], e[2]) if type(e) == "tuple" else 0

def value_of(e):
    kind = type(e)
    if kind == "int":
        return e
    return value[e] if kind == "string" else action[e[0]](value_of(e[1]), value_of(e[2]))

def main(n):
    e = ("product", ("sum", ("product", "x", "x"), "y"),
         ("product", ("sum", "x", 3), ("sum", ("product", "y", "x"), 5)))
    total = 0
    for i in range(1, n + 1):
        value["x"] = i % 100
        total += value_of(derive(derive(derive(e))))
    return total

print(main(size))
