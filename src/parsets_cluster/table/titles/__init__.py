"""Short titles for long questions and long answers."""

from ._titles import Title, short_answers, short_titles, titles_of

__all__ = ["Title", "short_answers", "short_titles", "titles_of"]
