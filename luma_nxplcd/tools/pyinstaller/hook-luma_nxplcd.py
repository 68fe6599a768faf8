"""Tells PyInstaller of our files, and of the modules that are imported by name."""

from PyInstaller.utils.hooks import can_import_module, collect_data_files, collect_submodules

from luma_nxplcd.storage.bundled import FONTS, PACKAGE, PANELS
from luma_nxplcd.storage.extras import EXTRA_FOR_MODULE

# Each folder is named, since in a clone the fonts are behind a link, which a search would skip.
datas = [(str(folder), str(folder.relative_to(PACKAGE.parent))) for folder in (FONTS, PANELS)]
if can_import_module("luma.emulator"):  # its window loads pictures
    datas += collect_data_files("luma.emulator")

hiddenimports = [
    *collect_submodules("luma_nxplcd", filter=lambda name: "pyinstaller" not in name),
    *filter(can_import_module, [*EXTRA_FOR_MODULE, "pillow_heif"]),
]
