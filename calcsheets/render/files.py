"""Writing a file whole or not at all, and never over someone's work.

Each file carries a seal: a digest of its own contents. A file whose seal holds is ours and untouched, so it may be
replaced. Any program that saves it again breaks the seal.
"""

import hashlib
import io
import os
import re
import secrets
import zipfile
from collections.abc import Iterable
from pathlib import Path

from calcsheets.model.problems import file_error

SEAL_PROPERTY = "calcsheets seal"
UNSEALED = "unsealed-" + "0" * 55  # a workbook's custom property, replaced by the digest
_PROPERTIES = "docProps/custom.xml"
_PDF_SEAL = re.compile(rb"%calcsheets ([0-9a-f]{64})\n(?=startxref\s+\d+\s+%%EOF\s*$)")


def _zip_digest(archive: zipfile.ZipFile) -> str:
    parts = sorted(
        (part.filename, part.CRC, part.file_size) for part in archive.infolist() if part.filename != _PROPERTIES
    )
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def seal_workbook(data: bytes) -> bytes:
    sealed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(sealed, "w") as target:
        for part in source.infolist():
            content = source.read(part)
            if part.filename == _PROPERTIES:
                content = content.replace(UNSEALED.encode(), _zip_digest(source).encode())
            target.writestr(part, content, zipfile.ZIP_DEFLATED, 4)
    return sealed.getvalue()


def seal_pdf(data: bytes) -> bytes:
    """Adds a comment before the last line that matters, which moves nothing that the file points to."""
    end = data.rindex(b"startxref")
    return data[:end] + b"%calcsheets " + hashlib.sha256(data).hexdigest().encode() + b"\n" + data[end:]


def is_untouched(path: Path) -> bool:
    try:
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                return archive.getinfo(_PROPERTIES).file_size < 1e6 and _zip_digest(archive).encode() in archive.read(
                    _PROPERTIES
                )
        with path.open("rb") as file:
            data = file.read() if file.read(5) == b"%PDF-" and not file.seek(0) else b""
    except (KeyError, zipfile.BadZipFile, RuntimeError, NotImplementedError):
        return False
    found = _PDF_SEAL.search(data, max(len(data) - 200, 0))
    return (
        found is not None
        and hashlib.sha256(data[: found.start()] + data[found.end() :]).hexdigest().encode() == found[1]
    )


def _locked(path: Path) -> str:
    return f"'{path}' is open in Excel, or is locked or read-only. Close it, or choose another name with -o."


def check_target(path: Path, force: bool = False, sources: Iterable[Path] = ()) -> None:
    """Raises FileError if the file may not be written."""
    try:
        if not path.parent.is_dir():
            raise file_error(f"The folder '{path.parent}' does not exist. Create it, or choose another with -o.")
        if not path.exists():
            return
        if path.is_dir():
            raise file_error(f"'{path}' is a folder. Give the name of a file.")
        if any(source.exists() and path.samefile(source) for source in sources):
            raise file_error(f"'{path}' is the input file, which is never changed. Choose another name with -o.")
        # Windows refuses to replace an open file. Elsewhere only the program's lock file shows that it is open.
        for lock in (path.with_name(f"~${path.name}"), path.with_name(f".~lock.{path.name}#")):
            if not force and lock.exists():
                raise file_error(f"{_locked(path)} If it is not open, delete '{lock.name}' or use --force.")
        if not force and not is_untouched(path):
            raise file_error(
                f"'{path}' exists, and has been edited or was not written by calcsheets. "
                "Choose another name with -o, or replace it with --force."
            )
    except PermissionError:
        raise file_error(_locked(path)) from None
    except OSError as error:
        raise file_error(f"'{path}' cannot be written: {error.strerror}.") from None


def write_file(path: Path, data: bytes, force: bool = False, sources: Iterable[Path] = ()) -> None:
    check_target(path, force, sources)
    draft = path.with_name(f".calcsheets-{secrets.token_hex(6)}.tmp")
    try:
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except PermissionError:
        raise file_error(_locked(path)) from None
    except OSError as error:
        raise file_error(f"'{path}' cannot be written: {error.strerror}.") from None
