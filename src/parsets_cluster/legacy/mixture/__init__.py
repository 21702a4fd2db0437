"""How version 0.1 fitted a mixture, and what its "auto" chose."""
