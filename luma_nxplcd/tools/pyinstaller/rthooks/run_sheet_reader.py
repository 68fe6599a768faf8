"""Runs before a bundled program does.

There ``sys.executable`` is the program itself. When it is started to read a workbook, it must do
that and nothing else.
"""

import sys

from luma_nxplcd.storage import sheet_reader

if sys.argv[1:-1] == sheet_reader.PYTHON_ARGUMENTS:
    sys.exit(sheet_reader.main(int(sys.argv[-1])))

del sheet_reader  # the program shares these globals
