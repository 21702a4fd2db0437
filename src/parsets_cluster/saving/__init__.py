"""The stable format: fitted models and the identity of rows as JSON, and back."""
