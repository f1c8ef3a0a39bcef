"""Where toss-neo keeps its own files."""

import os
from pathlib import Path

from platformdirs import user_cache_path, user_data_path


def default_home() -> Path:
    """The local server's folder: `TOSS_HOME`, or the user's data folder."""
    return Path(os.environ.get("TOSS_HOME") or user_data_path("toss-neo"))


def cache_folder() -> Path:
    """Where downloads and compiled code are kept: `TOSS_CACHE`, or the user's cache folder."""
    return Path(os.environ.get("TOSS_CACHE") or user_cache_path("toss-neo")).expanduser().absolute()
