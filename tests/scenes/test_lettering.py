import pytest

from parsets_cluster.utilities._lettering import distinctly, text_width, wrapped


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


@pytest.mark.parametrize(
    ("text", "widest", "shown"),
    [("Somewhat familiar with it", "Somewhat famil…", "Somewhat…"), ("to 1,250,000", "to 1,25…", "to…")],
)
def test_text_is_cut_between_words_and_never_within_a_number(text, widest, shown):
    assert wrapped(text, text_width(widest) + 0.1) == [shown]


@pytest.mark.parametrize("room", [5, 30, 60, 120])
def test_different_texts_never_read_the_same(room):
    texts = [
        f"I agree with {what} {how}" for what in ("the first", "the second") for how in ("fully", "partly")
    ]
    texts += ["I agree", "measurement_of_something1", "measurement_of_something2"]
    assert len({" ".join(lines) for lines in distinctly(texts, lambda text, _: wrapped(text, room))}) == 7
