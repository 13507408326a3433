"""Diagonals of rational functions (docs/diagonals.md)."""
