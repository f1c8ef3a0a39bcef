"""What a table of objects means: ids, properties and positions."""
