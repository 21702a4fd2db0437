"""The method for a user who names none."""

from ._method import Method
from ._parallelogram import PARALLELOGRAM

AUTO = Method("Automatic", "Chooses the method and its settings from the table.", (), PARALLELOGRAM.fit)
