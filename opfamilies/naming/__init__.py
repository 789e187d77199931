"""Naming the family behind a recurrence."""
