"""What the lesson on personas says in words is true of what its code gives."""

import nbformat

from tests.support import ROOT


def test_the_names_and_claims_fit_the_clusters(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lesson = {}
    for cell in nbformat.read(ROOT / "notebooks" / "4-survey-personas.ipynb", 4).cells:
        if cell.cell_type == "code":
            exec(cell.source, lesson)
    assert lesson["w"].result.verdict == "continuum" and lesson["stability"][4].min() >= 0.75
    people = lesson["named"].groupby("cluster")
    ages = people["age"].median()
    smokers = people["smoke"].agg(lambda answers: (answers == "Yes").mean())
    assert (ages.idxmin(), ages.idxmax()) == ("Young singles", "Older people")
    assert 2.5 < smokers["Young singles"] / smokers["Older people"] < 3.7
    model = lesson["model"]
    found = model.predict(lesson["newcomers"]).map(model.profile()["name"])
    assert found.tolist() == ["Young singles", "Older people", "Higher earners"]
