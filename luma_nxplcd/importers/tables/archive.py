"""Measures an .xlsx or .ods file before it is read, since a small one may unpack to a huge one."""

import io
import re
import zipfile
import zlib
from xml.parsers import expat

from ...errors import PanelError
from .formulas import Address
from .grid import MAX_CELLS

_MAX_UNPACKED_BYTES = 20_000_000
_REFERENCE = re.compile(r"(?P<column>[A-Z]{1,7})(?P<row>\d{1,10})")
#: What zipfile and expat raise for a damaged, encrypted or oddly packed file.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    expat.ExpatError,
    EOFError,
    LookupError,
    OSError,
    RuntimeError,
    ValueError,
)


def too_large() -> PanelError:
    return PanelError(
        f"the workbook is over the limit of {MAX_CELLS} cells; copy the table into a new one"
    )


def unreadable() -> PanelError:
    return PanelError(
        "it is not a workbook, or is damaged or locked with a password; save the table as CSV"
    )


def check_archive(data: bytes) -> list[Address]:
    """Refuse what is over the limits. Return the cells whose formula has no result."""
    failed = []
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            if sum(member.file_size for member in members) > _MAX_UNPACKED_BYTES:
                raise PanelError(
                    f"unpacked, the workbook is over the limit of {_MAX_UNPACKED_BYTES / 1e6:g} MB;"
                    " copy the table into a new one"
                )
            for member in members:
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise unreadable()
                with archive.open(member) as file:
                    # If the member is longer than it claims, its checksum fails here.
                    content = file.read(member.file_size + 1)
                if member.filename == "content.xml" or _is_xlsx_sheet(member.filename):
                    failed += _Extent().measure(content)
    except PanelError:
        raise
    except _DAMAGE as error:
        raise unreadable() from error
    return failed


def _is_xlsx_sheet(name: str) -> bool:
    return name.startswith("xl/worksheets/") and name.endswith(".xml")


class _Extent:
    """Follows how far the filled cells of a sheet reach. Empty ones often run to its very end."""

    def __init__(self) -> None:
        self._failed: list[Address] = []
        self._awaits_result = self._may_be_blank = self._is_in_value = False
        self._start_sheet()

    def _start_sheet(self) -> None:
        self._row = self._column = 0  # of the latest cell, or of its last repeat
        self._height = self._width = 0

    def measure(self, content: bytes) -> list[Address]:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._on_element
        parser.CharacterDataHandler = self._on_text
        parser.EndElementHandler = self._on_end
        parser.EntityDeclHandler = self._on_entity
        parser.Parse(content, True)
        return self._failed

    def _on_entity(self, *_: object) -> None:
        raise unreadable()  # no spreadsheet writes entities, and they can expand without end

    def _on_element(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2]
        if name == "table":
            self._start_sheet()
        elif name == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
        elif name == "table-row":
            self._row += int(attributes.get("table:number-rows-repeated", 1))
            self._column = 0
        elif name in ("table-cell", "covered-table-cell"):
            self._column += int(attributes.get("table:number-columns-repeated", 1))
            self._on_ods_cell(attributes)
        elif name == "c":
            self._on_xlsx_cell(attributes)
        elif name == "f":
            self._awaits_result = True
        elif name in ("v", "is"):
            self._is_in_value = True
            self._on_value()

    def _on_text(self, _: str) -> None:
        if self._is_in_value:
            self._awaits_result = False

    def _on_end(self, tag: str) -> None:
        if tag.rpartition(":")[2] == "c":
            if self._awaits_result and not (self._is_in_value and self._may_be_blank):
                self._failed.append(Address(self._row, self._column))
            self._awaits_result = self._is_in_value = False

    def _on_ods_cell(self, attributes: dict[str, str]) -> None:
        has_value = "office:value-type" in attributes
        if has_value:
            self._on_value()
        is_error = attributes.get("calcext:value-type") == "error"
        if is_error or ("table:formula" in attributes and not has_value):
            self._failed.append(Address(self._row, self._column))

    def _on_xlsx_cell(self, attributes: dict[str, str]) -> None:
        if reference := _REFERENCE.fullmatch(attributes.get("r", "")):
            self._row, self._column = int(reference["row"]), 0
            for letter in reference["column"]:
                self._column = 26 * self._column + ord(letter) - ord("A") + 1
        else:
            self._column += 1
        self._may_be_blank = attributes.get("t") == "str"  # a formula may rightly give no text
        if attributes.get("t") == "e":
            self._failed.append(Address(self._row, self._column))

    def _on_value(self) -> None:
        self._height = max(self._height, self._row)
        self._width = max(self._width, self._column)
        if self._height * self._width > MAX_CELLS:
            raise too_large()
