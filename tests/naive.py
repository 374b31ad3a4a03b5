"""A second checker that follows the definitions word for word, and shares no code with ours."""

from math import inf


def decide(f, phi, edges):
    """f: solution to cost. phi: code to set of solutions. edges: pairs of codes."""
    X, Y = set(f), list(phi)
    adjacent = {(y, z) for y, z in edges} | {(z, y) for y, z in edges}
    F = {y: min((f[x] for x in phi[y]), default=inf) for y in Y}

    def closure(step):
        related = {(y, y) for y in Y} | {(y, z) for y, z in adjacent if step(y, z)}
        for middle in Y:
            related |= {
                (y, z) for y in Y if (y, middle) in related for z in Y if (middle, z) in related
            }
        return related

    descends, level = closure(lambda y, z: F[z] <= F[y]), closure(lambda y, z: F[z] == F[y])
    optimal = [y for y in Y if F[y] == min(F.values())]
    exact = [y for y in Y if any(phi[y] == {x} and f[x] == min(f.values()) for x in X)]
    minima = [
        y for y in Y if y not in optimal and not any((y, z) in descends and F[z] < F[y] for z in Y)
    ]
    traps = {frozenset(z for z in Y if (y, z) in level) for y in minima}

    def depth(y):
        for height in sorted(set(F.values())):
            below = closure(lambda a, b, height=height: max(F[a], F[b]) <= height)
            if any((y, z) in below and F[z] < F[y] for z in Y):
                return inf if height == inf else height - F[y]
        return inf

    return {
        "Y0": all(phi[y] for y in Y),
        "Y1": all(any(x in phi[y] for y in Y) for x in X),
        "Y2": all(any(phi[y] == {x} for y in Y) for x in X),
        "Y3": any(phi[y] == X for y in Y),
        "F0": bool(exact),
        "R1": all((y, z) in level for y in optimal for z in optimal),
        "R2": any(
            all((y, goal) in descends for y in Y if y not in optimal) for goal in exact or optimal
        ),
        "R3": all(phi[y] == X or any((y, z) in adjacent and phi[y] < phi[z] for z in Y) for y in Y),
        "no-strict-minima": not minima,
        "optimal_codes": len(optimal),
        "strict_minima": len(minima),
        "traps": len(traps),
        "depths": {min(trap): depth(min(trap)) for trap in traps},
    }


def decide_table(table):
    return decide(
        dict(enumerate(table.costs)), dict(enumerate(map(set, table.covers))), table.edges
    )
