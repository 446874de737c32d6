"""A workbook of XlsxWriter's, left uncompressed until it is sealed."""

import io
import zipfile
from typing import Any

from xlsxwriter.packager import Packager
from xlsxwriter.workbook import Workbook

_DATE = (1980, 1, 1, 0, 0, 0)  # as Excel has it


class _Storing(Packager):
    def __init__(self, file: io.BytesIO) -> None:
        super().__init__()
        self._file = file

    def _create_package(self) -> list[Any]:
        """Stores the parts, and leaves none for XlsxWriter to compress."""
        with zipfile.ZipFile(self._file, "w") as archive:
            for content, name, _ in super()._create_package():
                archive.writestr(zipfile.ZipInfo(name, _DATE), content.getvalue())
        return []


class StoredWorkbook(Workbook):
    def __init__(self, options: dict[str, Any]) -> None:
        super().__init__(io.BytesIO(), options | {"in_memory": True})
        self._stored = io.BytesIO()

    def finish(self) -> bytes:
        self.close()
        return self._stored.getvalue()

    def _get_packager(self) -> Packager:
        return _Storing(self._stored)
