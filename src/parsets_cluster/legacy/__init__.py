"""What exists only to open the states and pickles of version 0.1.

Its states hold settings and no model, so the inference and fitting that have changed since are frozen here.
Do not improve them: tests/released checks that they give what that version gave.
"""
