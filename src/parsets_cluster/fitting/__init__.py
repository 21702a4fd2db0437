"""From a table and parameters to a record of the fit."""
