"""A user's data set for feature selection: its header, IDs, classes and features."""
