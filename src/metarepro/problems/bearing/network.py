"""A 9-9-3 network of logistic units, whose 120 weights and thresholds are a problem's variables.

They are in the ARO paper's order (33): input weights, hidden thresholds, output weights, output thresholds.
"""

import numpy as np
from numpy.typing import NDArray

from metarepro.core import vmath
from metarepro.core.jit import Array, kernel
from metarepro.core.objective import Formula
from metarepro.core.problem import Problem

INPUTS, HIDDEN, OUTPUTS = 9, 9, 3
_THRESHOLDS, _SECOND_LAYER = INPUTS * HIDDEN, (INPUTS + 1) * HIDDEN
_LAST_THRESHOLDS = _SECOND_LAYER + HIDDEN * OUTPUTS
DIM, BOUND = _LAST_THRESHOLDS + OUTPUTS, 10.0


@kernel
def _mean_square_error(x: Array, table: Array, hidden: Array) -> float:
    """(28) to (32). `table` holds each input for all samples, then each desired output."""
    n, total = len(table) // (INPUTS + OUTPUTS), 0.0
    for h in range(HIDDEN):
        unit = hidden[h * n :]
        for sample in range(n):
            level = -x[_THRESHOLDS + h]
            for i in range(INPUTS):
                level += x[i * HIDDEN + h] * table[i * n + sample]
            unit[sample] = level
    for k in range(HIDDEN * n):  # short loops, whose turns the processor overlaps
        hidden[k] = vmath.exp(-hidden[k])
    for k in range(HIDDEN * n):
        hidden[k] = 1 / (1 + hidden[k])
    for o in range(OUTPUTS):
        desired = table[(INPUTS + o) * n :]
        for sample in range(n):
            level = -x[_LAST_THRESHOLDS + o]
            for h in range(HIDDEN):
                level += x[_SECOND_LAYER + h * OUTPUTS + o] * hidden[h * n + sample]
            total = vmath.add(total, (1 / (1 + vmath.exp(-level)) - desired[sample]) ** 2)
    return total / n


def _layers(x: Array, inputs: Array) -> tuple[Array, Array]:
    """The hidden units and the outputs, with a row for each sample."""
    first, thresholds, second, last = np.split(x, [_THRESHOLDS, _SECOND_LAYER, _LAST_THRESHOLDS])
    hidden = 1 / (1 + np.exp(thresholds - inputs @ first.reshape(INPUTS, HIDDEN)))
    return hidden, 1 / (1 + np.exp(last - hidden @ second.reshape(HIDDEN, OUTPUTS)))


class Network(Problem):
    """`training` and `test` hold features by class and sample. Those of training are scaled to ±1."""

    def __init__(self, training: Array, test: Array) -> None:
        low, spread = training.min(axis=(0, 1)), np.ptp(training, axis=(0, 1))
        self._inputs, self._test = (
            2 * (part.reshape(-1, INPUTS) - low) / np.where(spread > 0, spread, 1.0) - 1
            for part in (training, test)
        )
        self._desired = np.eye(OUTPUTS).repeat(training.shape[1], axis=0)
        self.truth = np.arange(OUTPUTS).repeat(test.shape[1])
        table = np.hstack([self._inputs, self._desired]).T.ravel()
        formula = Formula(_mean_square_error, table, scratch=HIDDEN * len(self._inputs))
        super().__init__(formula, [(-BOUND, BOUND)] * DIM, gradient=self._backpropagate)

    def predict(self, x: Array) -> NDArray[np.intp]:
        """The class of each test sample."""
        return _layers(x, self._test)[1].argmax(axis=1)

    def metrics(self, x: Array) -> dict[str, float]:
        return {"accuracy": float((self.predict(x) == self.truth).mean())}

    def _backpropagate(self, x: Array) -> Array:
        hidden, outputs = _layers(x, self._inputs)
        late = 2 * (outputs - self._desired) * outputs * (1 - outputs) / len(outputs)
        early = late @ x[_SECOND_LAYER:_LAST_THRESHOLDS].reshape(HIDDEN, OUTPUTS).T * hidden * (1 - hidden)
        parts = self._inputs.T @ early, -early.sum(axis=0), hidden.T @ late, -late.sum(axis=0)
        return np.concatenate([part.ravel() for part in parts])
