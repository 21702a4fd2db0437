"""Which rows, which category and which cluster: each in its numpy form and its engine form."""
