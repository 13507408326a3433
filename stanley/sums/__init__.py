"""Single sums of hypergeometric terms, and their proved recurrences (docs/sums.md)."""
