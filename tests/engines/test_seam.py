"""Few places outside engines/ ask whether the rows are in memory or in an engine."""

import ast
import re
from pathlib import Path

import pytest

import parsets_cluster

PACKAGE = Path(parsets_cluster.__file__).parent
#: Every way to tell: a flag, the frame's type, the dataset's class, or something that only one kind of table
#: has.
ASKS = re.compile(
    r"\b(is_sample\b|needs_formula|engine_of\()"
    r"|isinstance\(.*\b(EngineDataset|EngineRows|EngineSource|Grouped|Sampled|MemoryRows)\b"
    r"|(\.index|\.rule|\.(compiled|kept_counts)\(.*\)) is (not )?None"
)


def asks_where_rows_are(source):
    branches = (ast.If, ast.IfExp, ast.While, ast.Assert)
    tests = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, branches):
            tests.append(node.test)
        elif isinstance(node, ast.comprehension):
            tests += node.ifs
        elif isinstance(node, ast.Compare | ast.BoolOp):
            tests.append(node)
    return any(ASKS.search(ast.unparse(test)) for test in tests)


def test_only_the_places_in_the_architecture_ask():
    modules = {path.relative_to(PACKAGE).as_posix(): path for path in PACKAGE.rglob("*.py")}
    asking = {
        name
        for name, path in modules.items()
        if not name.startswith("engines/") and asks_where_rows_are(path.read_text(encoding="utf-8"))
    }
    assert asking == {
        "fitting/_prepare.py",
        "results/_clustering.py",
        "table/_inputs.py",
        "saving/_row_keys.py",
        "results/_row_order.py",
        "methods/_hierarchical.py",
    }


@pytest.mark.parametrize(
    "source",
    [
        "a if rows_of(dataset).is_sample else b",
        "known = dataset.index is not None",
        "if (rule := rows.compiled(formula)) is None: pass",
        "[one for one in tables if isinstance(one, Sampled)]",
    ],
)
def test_each_way_of_asking_is_seen(source):
    assert asks_where_rows_are(source)
