"""A program that prints the sheets of the workbook on its standard input, as JSON.

The importer runs it as a process of its own, with little memory. calamine sets aside room for
whatever size a file claims, and if that fails it aborts, which Python cannot catch.
It stands apart from the importers, so that it starts quickly.
"""

import contextlib
import datetime
import io
import json
import sys

#: By name, since a zipapp has no file to run. -P keeps the current folder's modules out.
PYTHON_ARGUMENTS = ["-P", "-m", "luma_nxplcd.storage.sheet_reader"]
TOO_LARGE = 3  # an exit status
_MAX_MEMORY_BYTES = 400_000_000
_MAX_TEXT_LENGTH = 2000  # one long text may be shared by every cell


def _limit_memory() -> None:
    with contextlib.suppress(ImportError, OSError, ValueError):  # not every system can
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MAX_MEMORY_BYTES, _MAX_MEMORY_BYTES))


def _as_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.timedelta):
        hours, seconds = divmod(int(abs(value.total_seconds())), 3600)
        return f"{hours % 100}:{seconds // 60:02}:{seconds % 60:02}"
    return str(value)[:_MAX_TEXT_LENGTH]


def main(max_cells: int) -> int:
    _limit_memory()
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = []
    cells = 0
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        cells += sheet.height * sheet.width
        if cells > max_cells:
            return TOO_LARGE
        sheets.append(
            {
                "name": about.name,
                "is_hidden": about.visible != SheetVisibleEnum.Visible,
                "first_line": sheet.start[0] + 1 if sheet.start else 1,
                "rows": [[_as_text(value) for value in row] for row in sheet.to_python()],
            }
        )
    sys.stdout.write(json.dumps(sheets))
    return 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1])))
