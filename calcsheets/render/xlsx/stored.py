"""A workbook of XlsxWriter's, left uncompressed until it is sealed."""

import io
import re
import zipfile
from typing import Any

from xlsxwriter.chart_scatter import ChartScatter
from xlsxwriter.packager import Packager
from xlsxwriter.workbook import Workbook

_DATE = (1980, 1, 1, 0, 0, 0)  # as Excel has it
_DECIMAL = re.compile(r"[-.\d]+")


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


class _Scatter(ChartScatter):
    def _write_pt(self, index: int, value: object) -> None:
        """A point's stored value, in one step for a number, which has nothing to escape."""
        if isinstance(value, float) or (isinstance(value, str) and _DECIMAL.fullmatch(value)):
            self.fh.write(f'<c:pt idx="{index}"><c:v>{value}</c:v></c:pt>')
        else:
            super()._write_pt(index, value)


class StoredWorkbook(Workbook):
    def __init__(self, options: dict[str, Any]) -> None:
        super().__init__(io.BytesIO(), options | {"in_memory": True})
        self._stored = io.BytesIO()

    def add_scatter_chart(self) -> Any:
        """With straight lines."""
        chart = _Scatter({"subtype": "straight"})
        chart.embedded = True
        self.charts.append(chart)
        return chart

    def finish(self) -> bytes:
        self.close()
        return self._stored.getvalue()

    def _get_packager(self) -> Packager:
        return _Storing(self._stored)
