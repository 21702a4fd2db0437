import pytest

from tests.browser.hosts import chromium
from tests.browser.lab import open_notebook


@pytest.fixture(scope="session")
def browser():
    with chromium() as opened:
        yield opened


@pytest.fixture(scope="session")
def _lab(browser, tmp_path_factory):
    permissions = ["clipboard-read", "clipboard-write"]
    with open_notebook(browser, tmp_path_factory.mktemp("lab"), permissions=permissions) as notebook:
        yield notebook


@pytest.fixture
def lab(_lab):
    """One JupyterLab and kernel serve every test. An error in our script fails the test that caused it."""
    _lab.errors.clear()
    size = _lab.page.viewport_size
    yield _lab
    _lab.page.mouse.up()
    _lab.page.set_viewport_size(size)
    assert [error for error in _lab.errors if "blob:" in error] == []
