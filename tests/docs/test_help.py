"""Every public name has help under `?`, in scikit-learn's form, and its examples hold."""

import doctest
import inspect

import pytest

import parsets_cluster
from parsets_cluster import Clusterer, Clustering, ParSetsCluster, datasets
from parsets_cluster.widget._traits import Setting
from scripts.keywords import sources


def _members(owner):
    return {f"{owner.__name__}.{name}": one for name, one in vars(owner).items() if name[0] != "_"}


_TOP = {name: getattr(parsets_cluster, name) for name in (*parsets_cluster.__all__, "Clusterer")}
_OWN = _members(ParSetsCluster) | _members(Clustering) | _members(Clusterer)
PUBLIC = {name: one for name, one in _TOP.items() if name not in ("datasets", "ReadNotice")}
PUBLIC |= {f"datasets.{name}": getattr(datasets, name) for name in datasets.__all__}
# scikit-learn adds methods such as set_fit_request to the class, with its own help.
PUBLIC |= {
    n: one for n, one in _OWN.items() if isinstance(one, property | Setting) or inspect.isfunction(one)
}
PUBLIC["ParSetsCluster.close"] = ParSetsCluster.close


@pytest.mark.parametrize("name", PUBLIC)
def test_help_has_its_sections_and_a_true_example(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    one = PUBLIC[name]
    text = inspect.cleandoc(one.__doc__)
    assert len(text.split("\n")[0].split()) > 2
    if inspect.isfunction(one):
        signature = inspect.signature(one)
        section = text.partition("Parameters\n----------\n")[2]
        described = {n.strip("* ") for line in section.splitlines() for n in line.split(" : ")[0].split(",")}
        named = {p.name for p in signature.parameters.values() if p.kind != p.VAR_KEYWORD}
        assert named - {"self"} <= described
        assert signature.return_annotation is None or "Returns\n-------" in text
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    runner.run(doctest.DocTestParser().get_doctest(text, {}, name, None, None))
    assert runner.tries and not runner.failures


@pytest.mark.parametrize(("path", "text"), sources().items(), ids=lambda one: getattr(one, "name", ""))
def test_the_keywords_that_editors_see_are_current(path, text):
    assert path.read_text() == text, "Run make generate."
