"""Reading CSV, TSV, xlsx and Parquet files as people save them."""

from ._read import ReadNotice, read_file, read_table

__all__ = ["ReadNotice", "read_file", "read_table"]
