"""What a search, an export or an analyst fetches. Nothing here writes."""
