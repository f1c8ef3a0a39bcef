"""A table as it was read, and what its headings and cells mean."""
