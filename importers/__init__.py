"""Files and frames in, three validated tables out. Nothing here knows a database."""
