"""Reading text files, workbooks, and Parquet, SPSS, Stata and SAS files as people save them."""

from ._read import ReadNotice, read_file, read_table

__all__ = ["ReadNotice", "read_file", "read_table"]
