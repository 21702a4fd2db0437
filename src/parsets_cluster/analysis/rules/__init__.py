"""A rule of at most three conditions for each cluster, and that rule in words."""

from ._clause import Clause, Rule, clause_of, on_scale, selection_of
from ._levels import sample_by_cluster
from ._search import find_rules
from ._words import clause_words, is_denial, rule_words

__all__ = [
    "Clause",
    "Rule",
    "clause_of",
    "clause_words",
    "find_rules",
    "is_denial",
    "on_scale",
    "rule_words",
    "sample_by_cluster",
    "selection_of",
]
