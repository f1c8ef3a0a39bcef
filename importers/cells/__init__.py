"""Ids, numbers, dates and lists within a column."""
