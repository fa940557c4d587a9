"""Schedules, day counts and yields, for whole arrays of bonds at once."""
