"""The error of a projection that does not suit a table."""


class CannotProject(ValueError):
    """These columns have no such projection. The message says why, and what to try instead."""
