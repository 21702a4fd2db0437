"""Traits, messages and export. No numerics."""
