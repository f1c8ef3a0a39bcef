"""The routes under `/api`. `programs` has those whose names and fields are kept stable."""
