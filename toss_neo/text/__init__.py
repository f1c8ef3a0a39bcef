"""Text as people save and type it, for the importers and the queries alike."""
