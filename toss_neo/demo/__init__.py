"""The three tables of the demo, weather stations near Denver, and synthetic prices for them."""

from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent


def priced_frames() -> dict[str, Any]:
    """The keywords of `from_frames`, with a synthetic `price`, `operator` and `uplink` added."""
    import pandas as pd

    objects, equipment, social, accuracy = (
        pd.read_csv(FOLDER / f"{name}.csv")
        for name in ("objects", "synthetic/equipment", "social", "accuracy")
    )
    return {"objects": objects.merge(equipment, on="id"), "social": social, "accuracy": accuracy}
