"""The three tables of the demo: weather stations near Denver."""

from pathlib import Path

FOLDER = Path(__file__).parent
