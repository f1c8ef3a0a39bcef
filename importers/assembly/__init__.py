"""Sheets in, validated tables out, in the same way for every source."""
