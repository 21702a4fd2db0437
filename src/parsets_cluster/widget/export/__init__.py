"""Leaving the notebook: pages, pictures, saved states and code."""
