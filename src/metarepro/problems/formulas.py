"""The basic test functions, unshifted and unrotated, that the classic and CEC problems are made of.

Where papers report the floor that rounding leaves (Rastrigin's exact 0), terms keep their usual order.
"""

import numpy as np

from metarepro.core.jit import Array, kernel
from metarepro.core.sums import summed
from metarepro.core.vmath import add, cos, cos_2pi, exp, log, multiply, power, sin, sin_pi

SCHWEFEL_SHIFT = 420.9687462275036
SCHWEFEL_PEAK = 418.9828872724338


@kernel
def sphere(x: Array) -> float:
    total = 0.0
    for i in range(len(x)):
        total = add(total, x[i] * x[i])
    return total


@kernel
def plain_sum(x: Array) -> float:
    total = 0.0
    for i in range(len(x)):
        total = add(total, x[i])
    return total


@kernel
def bent_cigar(x: Array) -> float:
    return x[0] * x[0] + 1e6 * sphere(x[1:])


@kernel
def discus(x: Array) -> float:
    return 1e6 * x[0] * x[0] + sphere(x[1:])


@kernel
def elliptic(x: Array) -> float:
    growth, total = np.log(1e6) / (len(x) - 1), 0.0
    for i in range(len(x)):
        total = add(total, exp(growth * i) * x[i] * x[i])
    return total


@kernel
def rising_powers(x: Array, first_exponent: float) -> float:
    total = 0.0
    for i in range(len(x)):
        total = add(total, power(abs(x[i]), first_exponent + i))
    return total


@kernel
def zakharov(x: Array) -> float:
    weighted = 0.0
    for i in range(len(x)):
        weighted = add(weighted, 0.5 * (i + 1) * x[i])
    return sphere(x) + weighted**2 + weighted**4


@kernel
def zakharov_unweighted(x: Array) -> float:
    half_sum = 0.5 * plain_sum(x)
    return sphere(x) + half_sum**2 + half_sum**4


@kernel
def quartic(x: Array) -> float:
    total = 0.0
    for i in range(len(x)):
        total = add(total, (i + 1) * x[i] ** 4)
    return total


@kernel
def _valley(a: float, b: float) -> float:
    return 100 * (a * a - b) ** 2 + (a - 1) ** 2


@kernel
def rosenbrock(x: Array) -> float:
    total = 0.0
    for i in range(len(x) - 1):
        total = add(total, _valley(x[i], x[i + 1]))
    return total


@kernel
def _griewank_of_valley(a: float, b: float) -> float:
    height = _valley(a, b)
    return height * height / 4000 - cos(height) + 1


@kernel
def griewank_rosenbrock(x: Array) -> float:
    total = _griewank_of_valley(x[len(x) - 1], x[0])
    for i in range(len(x) - 1):
        total = add(total, _griewank_of_valley(x[i], x[i + 1]))
    return total


@kernel
def _rastrigin_term(x: float) -> float:
    return x * x - 10 * cos_2pi(x) + 10


_rastrigin_sum, _cosine_sum = summed(_rastrigin_term), summed(cos_2pi)


@kernel
def rastrigin(x: Array) -> float:
    return _rastrigin_sum(x)


@kernel
def ackley(x: Array) -> float:
    """Grouped so that the origin gives exactly 0; the usual order leaves 8.9e-16 there."""
    n = len(x)
    return (20 - 20 * np.exp(-0.2 * np.sqrt(sphere(x) / n))) + (np.e - np.exp(_cosine_sum(x) / n))


@kernel
def griewank(x: Array) -> float:
    product = 1.0
    for i in range(len(x)):
        product = multiply(product, cos(x[i] / np.sqrt(i + 1.0)))
    return sphere(x) / 4000 - product + 1


_WEIGHTS = 2 - 0.5**20  # of Weierstrass's waves, in all


@kernel
def _weierstrass_term(x: float) -> float:
    """As 3^k is odd, cos(2π·3^k·(x + ½)) = 2·sin²(π·3^k·x) - 1.

    Cubing a complex number triples its angle, so one sine and one cosine give all 21 waves.
    """
    rest = x - np.rint(x)
    real, imaginary, weight, waves = cos_2pi(0.5 * rest), sin_pi(rest), 2.0, 0.0
    for _ in range(21):
        real2, imaginary2 = real * real, imaginary * imaginary
        waves += weight * imaginary2
        real, imaginary = real * (real2 - 3 * imaginary2), imaginary * (3 * real2 - imaginary2)
        weight *= 0.5
    return waves - _WEIGHTS


_weierstrass_sum = summed(_weierstrass_term)


@kernel
def weierstrass(x: Array) -> float:
    """With a = 0.5, b = 3 and k = 0..20."""
    return _weierstrass_sum(x) + len(x) * _WEIGHTS


@kernel
def katsuura(x: Array) -> float:
    n, log_product = len(x), 0.0
    for i in range(n):
        scale, gaps = 1.0, 0.0
        for _ in range(32):
            scale *= 2
            gaps += abs(scale * x[i] - np.rint(scale * x[i])) / scale
        log_product = add(log_product, log(1 + (i + 1) * gaps))
    return 10 / n**2 * (np.exp(10 / n**1.2 * log_product) - 1)


@kernel
def happycat(x: Array) -> float:
    """Its minimum is at (-1, ..., -1), as is HGBat's."""
    squares, n = sphere(x), len(x)
    return np.sqrt(np.sqrt(abs(squares - n))) + (0.5 * squares + plain_sum(x)) / n + 0.5


@kernel
def hgbat(x: Array) -> float:
    squares, total = sphere(x), plain_sum(x)
    return np.sqrt(abs(squares**2 - total**2)) + (0.5 * squares + total) / len(x) + 0.5


@kernel
def schwefel_2_26(x: Array) -> float:
    total = 0.0
    for i in range(len(x)):
        total = add(total, -x[i] * sin(np.sqrt(abs(x[i]))))
    return total


@kernel
def folded_schwefel(x: Array, peak: float) -> float:
    """Schwefel 2.26 with its minimum moved to the origin, folded back and penalised beyond ±500."""
    n, total = len(x), 0.0
    for i in range(n):
        u = x[i] + SCHWEFEL_SHIFT
        size = abs(u)
        folded = 500 - (size - 500 * np.floor(size / 500)) if size > 500 else size
        beyond = max(size - 500, 0.0)
        total = add(total, np.copysign(folded, u) * sin(np.sqrt(abs(folded))) - beyond**2 * (1e-4 / n))
    return peak * n - total


@kernel
def _schaffer_f6(a: float, b: float) -> float:
    squares = a * a + b * b
    return 0.5 + (sin(np.sqrt(squares)) ** 2 - 0.5) / (1 + 0.001 * squares) ** 2


@kernel
def expanded_schaffer_f6(x: Array) -> float:
    total = _schaffer_f6(x[len(x) - 1], x[0])
    for i in range(len(x) - 1):
        total = add(total, _schaffer_f6(x[i], x[i + 1]))
    return total


@kernel
def schaffer_f7(x: Array) -> float:
    total = 0.0
    for i in range(len(x) - 1):
        radius = np.sqrt(x[i] ** 2 + x[i + 1] ** 2)
        total = add(total, np.sqrt(radius) * (1 + sin(50 * power(radius, 0.2)) ** 2))
    return (total / (len(x) - 1)) ** 2


@kernel
def levy(x: Array) -> float:
    first, last = 1 + (x[0] - 1) / 4, 1 + (x[len(x) - 1] - 1) / 4
    total = sin_pi(first) ** 2 + (last - 1) ** 2 * (1 + sin_pi(2 * last) ** 2)
    for i in range(len(x) - 1):
        w = 1 + (x[i] - 1) / 4
        total = add(total, (w - 1) ** 2 * (1 + 10 * sin(np.pi * w + 1) ** 2))
    return total


@kernel
def lunacek(x: Array, rotated: Array) -> float:
    """Lunacek's bi-Rastrigin: two funnels in `x`, and ripples in `rotated`."""
    n = len(x)
    depth = 1 - 1 / (2 * np.sqrt(n + 20.0) - 8.2)
    gap, far = 2.5 + np.sqrt(5.25 / depth), 0.0
    for i in range(n):
        far = add(far, (x[i] + gap) ** 2)
    return min(sphere(x), n + depth * far) + 10 * (n - _cosine_sum(rotated))


@kernel
def alpine(x: Array) -> float:
    total = 0.0
    for i in range(len(x)):
        total = add(total, abs(x[i] * sin(x[i]) + 0.1 * x[i]))
    return total


@kernel
def penalised(x: Array) -> float:
    """The first generalised penalised function, whose minimum is at (-1, ..., -1)."""
    n = len(x)
    valleys = 10 * sin_pi((x[0] + 1) / 4) ** 2 + ((x[n - 1] + 1) / 4) ** 2
    for i in range(n - 1):
        valleys = add(valleys, ((x[i] + 1) / 4) ** 2 * (1 + 10 * sin_pi((x[i + 1] + 1) / 4) ** 2))
    walls = 0.0
    for i in range(n):
        walls = add(walls, 100 * max(abs(x[i]) - 10, 0.0) ** 4)
    return np.pi / n * valleys + walls


@kernel
def penalised_2(x: Array) -> float:
    """The second generalised penalised function, whose minimum is at (1, ..., 1)."""
    n = len(x)
    valleys = sin_pi(3 * x[0]) ** 2 + (x[n - 1] - 1) ** 2 * (1 + sin_pi(2 * x[n - 1]) ** 2)
    for i in range(n - 1):
        valleys = add(valleys, (x[i] - 1) ** 2 * (1 + sin_pi(3 * x[i + 1]) ** 2))
    walls = 0.0
    for i in range(n):
        walls = add(walls, 100 * max(abs(x[i]) - 5, 0.0) ** 4)
    return 0.1 * valleys + walls


@kernel
def schwefel_1_2(x: Array) -> float:
    running = total = 0.0
    for i in range(len(x)):
        running += x[i]
        total += running * running
    return total


@kernel
def schwefel_2_21(x: Array) -> float:
    largest = np.int64(0)  # sizes order as their bits do, and a maximum of integers vectorises
    for i in range(len(x)):
        largest = max(largest, np.float64(abs(x[i])).view(np.int64))
    return np.int64(largest).view(np.float64)


@kernel
def schwefel_2_22(x: Array) -> float:
    total, product = 0.0, 1.0
    for i in range(len(x)):
        total, product = add(total, abs(x[i])), multiply(product, abs(x[i]))
    return total if np.isnan(product) else total + product  # NaN is an overflow times an exact zero


@kernel
def step(x: Array) -> float:
    total = 0.0
    for i in range(len(x)):
        total = add(total, np.floor(x[i] + 0.5) ** 2)
    return total


@kernel
def step_unrounded(x: Array) -> float:
    total = 0.0
    for i in range(len(x)):
        total = add(total, (x[i] + 0.5) ** 2)
    return total
