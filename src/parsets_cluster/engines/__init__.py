"""Tables that stay in DuckDB, Polars, Dask or Spark. No engine is imported until its frame comes."""
