"""Results made elsewhere. Each layout's reader gives a `Part`, and `reading.read` puts those together."""
