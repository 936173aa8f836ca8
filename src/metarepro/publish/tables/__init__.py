"""Tables: how one is laid out, and the kinds that are built from runs."""
