"""Figures: their style, and a module for each kind."""
