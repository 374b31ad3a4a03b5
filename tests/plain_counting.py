"""The measures of a landscape, straight from their definitions and with no thought for speed.

A code is an index into ``costs``, and ``moves[y]`` holds the codes that are one move from y.
"""

import math


def reach(start, moves, allowed):
    found = {start}
    while more := {z for y in found for z in moves[y] if allowed(y, z)} - found:
        found |= more
    return found


def descents(costs, moves):
    return [reach(y, moves, lambda a, b: costs[b] <= costs[a]) for y in range(len(costs))]


def minima(costs, moves):
    """The sets of codes that reach each other by descents, and that no descent leaves."""
    down = descents(costs, moves)
    closed = {tuple(sorted(own)) for y, own in enumerate(down) if all(y in down[z] for z in own)}
    return sorted(closed, key=lambda codes: (costs[codes[0]], codes[0]))


def has_better_neighbour(y, costs, moves):
    return any(costs[z] < costs[y] for z in moves[y])


def steepest_end(y, costs, moves, bottoms):
    """The number of the minimum in which steepest descent from y ends."""
    number = {code: index for index, codes in enumerate(bottoms) for code in codes}
    while y not in number:
        if has_better_neighbour(y, costs, moves):
            y = min(moves[y], key=lambda z: (costs[z], z))
            continue
        near = {y}
        while not (
            out := [z for z in near if z in number or has_better_neighbour(z, costs, moves)]
        ):
            near |= {z for x in near for z in moves[x] if costs[z] == costs[x]}
        y = min(out)
    return number[y]


def way_to(goals, start, costs, moves):
    """The least height at which paths lead to one of the goals, and all that they reach there."""
    for height in sorted(cost for cost in set(costs) if cost >= costs[start]):
        reached = reach(start, moves, lambda _, z, height=height: costs[z] <= height)
        if reached & goals:
            return height, reached
    return None, set()


def measures(costs, moves, min_depth=0):
    """Each minimum that is kept is (first code, cost, size, depth, basin)."""
    codes, bottoms, least = range(len(costs)), minima(costs, moves), min(costs)
    ends = [steepest_end(y, costs, moves, bottoms) for y in codes]
    depths, kept_as = [], []
    for number, (first, *_) in enumerate(bottoms):
        height, reached = way_to({z for z in codes if costs[z] < costs[first]}, first, costs, moves)
        depth = math.inf if height in (None, math.inf) else height - costs[first]
        depths.append(None if costs[first] == least else depth)
        if costs[first] > least and depth < min_depth:
            kept_as.append(kept_as[min(i for i, own in enumerate(bottoms) if own[0] in reached)])
        else:
            kept_as.append(number)
    return {
        "local_optima": sum(not has_better_neighbour(y, costs, moves) for y in codes),
        "can_reach_optimum": sum(
            any(costs[z] == least for z in own) for own in descents(costs, moves)
        ),
        "steepest_to_optimum": sum(depths[end] is None for end in ends),
        "minima": [
            (own[0], costs[own[0]], len(own), depths[i], sum(kept_as[end] == i for end in ends))
            for i, own in enumerate(bottoms)
            if kept_as[i] == i
        ],
    }


def tree(firsts, costs, moves):
    """For each of these minima: where it first meets an earlier one, and the best that it meets."""
    joins = []
    for index, first in enumerate(firsts):
        height, reached = way_to(set(firsts[:index]), first, costs, moves)
        met = [i for i, other in enumerate(firsts) if other in reached]
        joins.append((height, min(met, default=index)))
    return joins
