"""Operators guessed from terms (docs/guessing.md). A guess is always named as a premise."""
