"""What PyInstaller needs to bundle the package. It finds this folder by an entry point."""

from pathlib import Path


def hook_folders() -> list[str]:
    """The entry point."""
    return [str(Path(__file__).parent)]
