"""Results as terminal tables, JSON, CSV, GeoJSON, HTML and plots."""
