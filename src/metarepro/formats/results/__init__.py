"""Results made elsewhere. Each layout has a reader that gives a `Part`; `reading.read` puts parts together."""
