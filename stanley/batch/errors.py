"""What stops a whole batch, as opposed to one case."""


class RefusedError(Exception):
    """The input, the output or an option cannot be used; the message says why."""


class BreakdownError(Exception):
    """No more cases can run, through no fault of theirs."""
