"""Results as terminal tables, JSON, CSV, HTML and plots."""
