"""The compact description that each view draws."""
