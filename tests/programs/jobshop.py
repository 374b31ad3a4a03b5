"""A job shop of n jobs: three decoders of job sequences, and the critical-path moves N1 and N5."""

from dataclasses import dataclass
from itertools import combinations, pairwise, permutations

from verifier import Encoding, Space, encoding


def sequences(J, M):
    return sorted(set(permutations([j for j in range(J) for _ in range(M)])))


def swaps(s):
    for a, b in combinations(range(len(s)), 2):
        if s[a] != s[b]:
            t = list(s)
            t[a], t[b] = t[b], t[a]
            yield tuple(t)


@dataclass(frozen=True)
class JobShop:
    p: tuple  # p[j][k]
    route: tuple  # route[j][k]
    MACHINES = 2

    @property
    def JM(self):
        return len(self.p), len(self.p[0])

    def orders(self, seq):  # semi-active: the job order on each machine
        J, M = self.JM
        nxt = [0] * J
        out = [[] for _ in range(M)]
        for j in seq:
            out[self.route[j][nxt[j]]].append(j)
            nxt[j] += 1
        return tuple(map(tuple, out))

    def solutions(self):
        return sorted({self.orders(s) for s in sequences(*self.JM)})

    def times(self, orders):
        J, M = self.JM
        nxt = [0] * J
        pos = [0] * M
        jr = [0] * J
        mr = [0] * M
        T = {}
        while len(T) < J * M:
            n0 = len(T)
            for j in range(J):
                if nxt[j] < M:
                    m = self.route[j][nxt[j]]
                    if orders[m][pos[m]] == j:
                        s = max(jr[j], mr[m])
                        jr[j] = mr[m] = s + self.p[j][nxt[j]]
                        T[j, m] = (s, jr[j])
                        nxt[j] += 1
                        pos[m] += 1
            if n0 == len(T):
                return None
        return T

    def cost(self, orders):
        return max(e for s, e in self.times(orders).values())

    @classmethod
    def template(cls, n, number, choose):
        M = cls.MACHINES
        return cls(
            tuple(tuple(number() for _ in range(M)) for _ in range(n)),
            tuple(choose(list(permutations(range(M)))) for _ in range(n)),
        )


class JobShop3(JobShop):
    MACHINES = 3


def gt(js, seq, nondelay):
    J, M = js.JM
    prio = {}
    c = [0] * J
    for i, j in enumerate(seq):
        prio[j, c[j]] = i
        c[j] += 1
    nxt = [0] * J
    jr = [0] * J
    mr = [0] * M
    out = [[] for _ in range(M)]
    for _ in range(J * M):
        ops = [(j, js.route[j][nxt[j]], js.p[j][nxt[j]]) for j in range(J) if nxt[j] < M]
        est = {j: max(jr[j], mr[m]) for j, m, p in ops}
        if nondelay:
            t, ms = min((est[j], m) for j, m, p in ops)
            C = [o for o in ops if o[1] == ms and est[o[0]] == t]
        else:
            t, ms = min((est[j] + p, m) for j, m, p in ops)
            C = [o for o in ops if o[1] == ms and est[o[0]] < t]
        j, m, p = min(C, key=lambda o: prio[o[0], nxt[o[0]]])
        jr[j] = mr[m] = est[j] + p
        nxt[j] += 1
        out[m].append(j)
    return tuple(map(tuple, out))


def blocks(js, orders):
    T = js.times(orders)
    op = max(T, key=lambda o: (T[o][1], o))
    path = [op]
    while T[op][0] > 0:
        j, m = op
        i = orders[m].index(j)
        k = js.route[j].index(m)
        op = (
            (orders[m][i - 1], m)
            if i and T[orders[m][i - 1], m][1] == T[op][0]
            else (j, js.route[j][k - 1])
        )
        path.append(op)
    B = []
    for j, m in reversed(path):
        if B and B[-1][0] == m:
            B[-1][1].append(j)
        else:
            B.append((m, [j]))
    return B


def rev(orders, m, a, b):
    o = [list(x) for x in orders]
    i = o[m].index(a)
    o[m][i], o[m][i + 1] = b, a
    return tuple(map(tuple, o))


def n1(js, o):
    return [rev(o, m, a, b) for m, B in blocks(js, o) for a, b in pairwise(B)]


def n5(js, o):
    Bs = blocks(js, o)
    out = set()
    for i, (m, B) in enumerate(Bs):
        if len(B) > 1:
            if i > 0:
                out.add(rev(o, m, B[0], B[1]))
            if i < len(Bs) - 1:
                out.add(rev(o, m, B[-2], B[-1]))
    return sorted(out)


@encoding("semi", problem=JobShop)
def semi(js):
    return Encoding(Space(sequences(*js.JM), swaps), decode=js.orders)


@encoding("active", problem=JobShop)
def active(js):
    return Encoding(Space(sequences(*js.JM), swaps), decode=lambda s: gt(js, s, False))


@encoding("nondelay", problem=JobShop)
def nondelay(js):
    return Encoding(Space(sequences(*js.JM), swaps), decode=lambda s: gt(js, s, True))


@encoding("nondelay3", problem=JobShop3)
def nondelay3(js):
    return Encoding(Space(sequences(*js.JM), swaps), decode=lambda s: gt(js, s, True))


@encoding("N1", problem=JobShop)
def N1(js):
    return Encoding(js.solutions(), decode=lambda o: o, moves=lambda o: n1(js, o))


@encoding("N5", problem=JobShop)
def N5(js):
    return Encoding(js.solutions(), decode=lambda o: o, moves=lambda o: n5(js, o))
