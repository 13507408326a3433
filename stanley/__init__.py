"""Decide whether a D-finite power series is algebraic or transcendental."""
