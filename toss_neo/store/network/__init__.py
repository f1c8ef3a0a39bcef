"""Links, neighbourhoods and routes."""
