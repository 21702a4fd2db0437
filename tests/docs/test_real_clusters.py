"""What the lesson on real clusters says in words is true of what its code gives."""

import nbformat

from tests.support import ROOT


def test_one_table_has_groups_and_the_other_slices():
    lesson = {}
    for cell in nbformat.read(ROOT / "notebooks" / "3-method-and-k.ipynb", 4).cells:
        if cell.cell_type == "code":
            exec(cell.source, lesson)
    penguins, moods = lesson["w"].result, lesson["slices"].result
    assert (penguins.verdict, penguins.n_clusters) == ("distinct", 3) and penguins.stability().min() > 0.75
    assert (moods.verdict, moods.n_clusters) == ("continuum", 3)
    assert min(lesson["results"], key=lambda method: lesson["results"][method].scores["ari"]) == "kmodes"
