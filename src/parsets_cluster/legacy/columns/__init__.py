"""How version 0.1 inferred the kind, categories and bins of a column."""
