"""The single-diode and double-diode models of a solar cell, fitted to the R.T.C. France measurements.

The 26 points are those of Easwarakhanthan, Bottin, Bouhouch and Boutrit (1986), International Journal of
Solar Energy 4(1), 1–12: a silicon cell of 57 mm at 33 °C. As is usual in this field, the measured current
stands on both sides of the diode equation, which is never solved for it.

The value is the root mean square error of the current. `Iph` is in A, `Isd` in µA, and `Rs` and `Rsh` in Ω.
"""

import numpy as np

from metarepro.core.jit import Array, kernel
from metarepro.core.vmath import add, exp

# kT/q, with the constants that the known optima were computed with.
THERMAL_VOLTAGE = 1.3806503e-23 * (273.15 + 33) / 1.60217646e-19

VOLTS = (
    *(-0.2057, -0.1291, -0.0588, 0.0057, 0.0646, 0.1185, 0.1678, 0.2132, 0.2545),
    *(0.2924, 0.3269, 0.3585, 0.3873, 0.4137, 0.4373, 0.4590, 0.4784, 0.4960),
    *(0.5119, 0.5265, 0.5398, 0.5521, 0.5633, 0.5736, 0.5833, 0.5900),
)
AMPERES = (
    *(0.7640, 0.7620, 0.7605, 0.7605, 0.7600, 0.7590, 0.7570, 0.7570, 0.7555),
    *(0.7540, 0.7505, 0.7465, 0.7385, 0.7280, 0.7065, 0.6755, 0.6320, 0.5730),
    *(0.4990, 0.4130, 0.3165, 0.2120, 0.1035, -0.0100, -0.1230, -0.2100),
)


@kernel
def diodes(x: Array, measured: Array, g: Array) -> float:
    """The root mean square error of the current. `measured` has the voltages, and then the currents.

    x is the photocurrent, the saturation current in µA, the series and shunt resistances and the ideality;
    and then a second diode's saturation current and ideality, if there is one.
    """
    count, has_second = len(measured) // 2, len(x) > 5
    photocurrent, saturation, series, shunt, ideality = x[0], 1e-6 * x[1], x[2], x[3], x[4]
    saturation_2, ideality_2 = (1e-6 * x[5], x[6]) if has_second else (0.0, 1.0)
    squares = 0.0
    for k in range(count):
        current = measured[count + k]
        junction = measured[k] + series * current
        lost = junction / shunt + saturation * (exp(junction / (ideality * THERMAL_VOLTAGE)) - 1)
        if has_second:
            lost += saturation_2 * (exp(junction / (ideality_2 * THERMAL_VOLTAGE)) - 1)
        squares = add(squares, (photocurrent - lost - current) ** 2)
    return np.sqrt(squares / count)
