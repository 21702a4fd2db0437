import pytest

from parsets_cluster.utilities._lettering import text_width, wrapped


@pytest.mark.parametrize(
    ("text", "widest", "lines"),
    [
        ("-4.9 to -0.81", "-4.9 to -0", ["-4.9 to", "-0.81"]),
        ("0 to 1e-05", "0 to 1e-", ["0 to", "1e-05"]),
        ("x < -10", "< -10", ["x", "< -10"]),
        ("ring-type", "ring-t", ["ring-", "type"]),
    ],
)
def test_a_sign_stays_with_its_number_while_a_hyphen_may_end_a_line(text, widest, lines):
    assert wrapped(text, text_width(widest) + 0.1, 3) == lines
