"""A run, its key, the store, energy, and the archive with its check."""
