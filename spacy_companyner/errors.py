"""The one exception that bad input raises."""


class CompanyNerError(ValueError):
    """Input that cannot be used. The message names the cause and the remedy."""
