"""Quality, profiles, ordering, projections and comparison of clusterings."""
