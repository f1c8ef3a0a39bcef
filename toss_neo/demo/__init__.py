"""The three tables of the demo, weather stations near Denver, and synthetic prices for them."""

from pathlib import Path

FOLDER = Path(__file__).parent
EQUIPMENT = FOLDER / "synthetic" / "equipment.csv"
