"""The variants of RUN and WCA that the RUN study tries as causes do what their names say."""

import numpy as np

import metarepro as mr


def test_a_random_decay_keeps_runs_steps_large_for_longer():
    """b·U is less than b, so the scale factor stays large and a smooth valley is followed less closely."""
    problem = mr.problem("classic/rosenbrock:wide", 30)

    def errors(**params):
        settings = {"algorithm": "run", "params": params, "population": 50, "iterations": 500}
        return [mr.minimize(problem, seed=seed, **settings).fun for seed in range(10)]

    assert np.median(errors(random_decay=True)) > np.percentile(errors(), 75)


def test_rain_near_the_sea_replaces_rain_anywhere():
    """With one basin and a vast dmax, every stream rains in each iteration, and then flows to the sea."""

    def late_calls(near):
        points = []

        def sphere(x):
            points.append(x.copy())
            return x @ x

        params = {"rivers_and_sea": 1, "evaporation_distance": 1e9, "rains_near_sea": near}
        mr.minimize(
            sphere, [(-100, 100)] * 5, algorithm="wca", params=params, population=50, iterations=20, seed=0
        )
        return np.array(points[-49:])

    assert 0.05 < late_calls(True).std(axis=0).mean() < 1
    assert late_calls(False).std(axis=0).mean() > 10
