"""Any input to a `Table`: column kinds, bins, integer codes, distinct rows and their counts."""
