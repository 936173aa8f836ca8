"""Compiling a user's optimizer, which is written in ordinary NumPy."""
