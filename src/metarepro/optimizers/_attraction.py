"""For GSA, ASO and the like: agents that pull on each other, with a new random weight in each coordinate."""

import numpy as np
from numpy.typing import NDArray

from metarepro.core.jit import Array, called_kernel, kernel
from metarepro.core.rng import Random, fill_uniforms, fill_words
from metarepro.core.vmath import add, clamp

EPSILON = 2.0**-52
GROUP = 4  # agents that are handled at a time

Order = NDArray[np.int64]  # the agents, best first


@kernel
def merits(out: Array, costs: Array) -> None:
    """1 for the best agent and 0 for the worst; all 1 if they are equal. An infinite cost counts as huge."""
    best, worst = np.inf, -np.inf
    for i in range(len(costs)):
        out[i] = clamp(costs[i], -1e307, 1e307)
        best, worst = min(best, out[i]), max(worst, out[i])
    for i in range(len(costs)):
        out[i] = (worst - out[i]) / (worst - best) if best < worst else 1.0


@kernel
def normalise(masses: Array) -> None:
    total = 0.0
    for i in range(len(masses)):
        total += masses[i]
    for i in range(len(masses)):
        masses[i] /= total


@kernel
def distance(agent: Array, other: Array) -> float:
    """From the differences: by dot products it would lose every digit once the swarm has collapsed."""
    squares = 0.0
    for j in range(len(agent)):
        squares = add(squares, (other[j] - agent[j]) ** 2)
    return np.sqrt(squares)


@kernel
def _four(x: Array, order: Order, first: int) -> tuple[Array, Array, Array, Array]:
    """The agents of four ranks in a row. Past the last rank, the last stands in."""
    last = len(order) - 1
    second, third, fourth = min(first + 1, last), min(first + 2, last), min(first + 3, last)
    return x[order[first]], x[order[second]], x[order[third]], x[order[fourth]]


@kernel
def distances_to_best(out: Array, x: Array, order: Order, count: int) -> None:
    """out[r, k] is the distance between the agents of ranks r and k, for k < `count`.

    Two agents are measured against four at a time, which saves loads, and a pair is measured once.
    """
    for r in range(0, len(order), 2):
        s = min(r + 1, len(order) - 1)
        one, two = x[order[r]], x[order[s]]
        for k in range(0, min(count, r + 2), GROUP):
            a, b, c, d = _four(x, order, k)
            a1 = b1 = c1 = d1 = a2 = b2 = c2 = d2 = 0.0
            for j in range(len(one)):
                a1, a2 = add(a1, (a[j] - one[j]) ** 2), add(a2, (a[j] - two[j]) ** 2)
                b1, b2 = add(b1, (b[j] - one[j]) ** 2), add(b2, (b[j] - two[j]) ** 2)
                c1, c2 = add(c1, (c[j] - one[j]) ** 2), add(c2, (c[j] - two[j]) ** 2)
                d1, d2 = add(d1, (d[j] - one[j]) ** 2), add(d2, (d[j] - two[j]) ** 2)
            out[r, k], out[r, k + 1], out[r, k + 2], out[r, k + 3] = a1, b1, c1, d1
            out[s, k], out[s, k + 1], out[s, k + 2], out[s, k + 3] = a2, b2, c2, d2
    for r in range(len(order)):
        row = out[r]
        for k in range(min(count, r + 1)):
            row[k] = np.sqrt(row[k])
        for k in range(r if r < count else 0):
            out[k, r] = row[k]


@kernel
def _weighted(bits: np.uint16, strength: float) -> float:
    """`strength` times a uniform draw: the middle of one of 2¹⁶ equal parts of (0, 1)."""
    return np.int32(bits) * (strength * 2.0**-16) + strength * 2.0**-17


@called_kernel
def pull(
    rng: Random, velocity: Array, agent: Array, x: Array, order: Order, strengths: Array, scratch: Array
) -> None:
    """Add strengths[k]·U[]·(other - agent) to `velocity`, for the kth agent of `order`.

    This is nearly all of these methods' work, so four agents pull at a time, and one hash gives two weights.
    `strengths` needs room for GROUP more, and `scratch` is as long as `agent`.
    """
    dim, words, bits = len(agent), scratch.view(np.int32), scratch.view(np.uint16)
    u_a, u_b, u_c, u_d = bits[:dim], bits[dim:], bits[2 * dim :], bits[3 * dim :]
    for k in range(len(order), len(order) + GROUP):
        strengths[k] = 0.0
    for k in range(0, len(order), GROUP):
        fill_words(rng, words)
        a, b, c, d = _four(x, order, k)
        s_a, s_b, s_c, s_d = strengths[k], strengths[k + 1], strengths[k + 2], strengths[k + 3]
        for j in range(dim):
            speed = velocity[j] + _weighted(u_a[j], s_a) * (a[j] - agent[j])
            speed += _weighted(u_b[j], s_b) * (b[j] - agent[j])
            speed += _weighted(u_c[j], s_c) * (c[j] - agent[j])
            velocity[j] = speed + _weighted(u_d[j], s_d) * (d[j] - agent[j])


@kernel
def damp(rng: Random, velocity: Array, scratch: Array | None = None) -> None:
    """Keep a uniform share of each coordinate, which is quicker with a `scratch` as long as `velocity`."""
    if scratch is None:
        kept = rng.uniforms(len(velocity))
        for j in range(len(velocity)):
            velocity[j] *= kept.at(j)
    else:
        fill_uniforms(rng, scratch)
        for j in range(len(velocity)):
            velocity[j] *= scratch[j]


@kernel
def drift(x: Array, velocities: Array) -> None:
    for i in range(len(x)):
        agent, velocity = x[i], velocities[i]
        for j in range(len(agent)):
            agent[j] += velocity[j]
