"""Tells PyInstaller of our files, and of the modules that are imported by name."""

from PyInstaller.utils.hooks import can_import_module, collect_data_files, collect_submodules

from luma_nxplcd.storage.bundled import FONTS, PACKAGE, PANELS
from luma_nxplcd.storage.extras import EXTRA_FOR_MODULE

datas = [(str(FONTS), "luma_nxplcd/fonts"), (str(PANELS), str(PANELS.relative_to(PACKAGE.parent)))]
if can_import_module("luma.emulator"):  # its window loads pictures
    datas += collect_data_files("luma.emulator")

hiddenimports = [
    *collect_submodules("luma_nxplcd", filter=lambda name: "pyinstaller" not in name),
    *filter(can_import_module, [*EXTRA_FOR_MODULE, "pillow_heif"]),
]
