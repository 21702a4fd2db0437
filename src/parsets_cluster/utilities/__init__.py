"""Array types, caches, messages and progress, which every layer shares."""
