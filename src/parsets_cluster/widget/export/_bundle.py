"""The built front end."""

from importlib.resources import files


def bundle_text(name: str) -> str:
    return (files("parsets_cluster") / "static" / name).read_text(encoding="utf-8")
