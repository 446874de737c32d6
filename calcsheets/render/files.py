"""Writing a file whole or not at all, and never over someone's work.

Each file carries a seal: a digest of its own contents. A file whose seal holds is ours and untouched, so it may be
replaced. Any program that saves it again breaks the seal. If it is replaced anyway, a backup is kept.
"""

import hashlib
import html
import io
import os
import re
import secrets
import shutil
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from calcsheets.model.problems import file_error, listing

SEAL_PROPERTY = "calcsheets seal"
UNSEALED = "unsealed-" + "0" * 55  # a workbook's custom property, replaced by the digest
PROPERTIES = "docProps/custom.xml"
_PDF_SEAL = re.compile(rb"%calcsheets ([0-9a-f]{64})\n(?=startxref\s+\d+\s+%%EOF\s*$)")


def _digest(parts: Iterable[zipfile.ZipInfo]) -> str:
    return hashlib.sha256(
        repr(sorted((part.filename, part.CRC, part.file_size) for part in parts)).encode()
    ).hexdigest()


def _zip_digest(archive: zipfile.ZipFile) -> str:
    """Of the workbook itself. A document library adds parts beside it, and lists them, without anyone's editing it."""
    own = (part for part in archive.infolist() if part.filename.startswith("xl/") and not part.is_dir())
    return _digest(part for part in own if not part.filename.startswith("xl/_rels/"))


def _is_sealed(archive: zipfile.ZipFile) -> bool:
    if archive.getinfo(PROPERTIES).file_size > 1e6:
        return False
    whole = _digest(part for part in archive.infolist() if part.filename != PROPERTIES)  # the seal of format 1
    properties = archive.read(PROPERTIES)
    return _zip_digest(archive).encode() in properties or whole.encode() in properties


def seal_workbook(data: bytes) -> bytes:
    sealed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(sealed, "w") as target:
        for part in source.infolist():
            content = source.read(part)
            if part.filename == PROPERTIES:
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
                return _is_sealed(archive)
        with path.open("rb") as file:
            data = file.read() if file.read(5) == b"%PDF-" and not file.seek(0) else b""
    except (KeyError, zipfile.BadZipFile, RuntimeError, NotImplementedError):
        return False
    found = _PDF_SEAL.search(data, max(len(data) - 200, 0))
    return (
        found is not None
        and hashlib.sha256(data[: found.start()] + data[found.end() :]).hexdigest().encode() == found[1]
    )


def sheet_names(workbook: Path) -> list[str]:
    """Empty, if it is no xlsx workbook."""
    try:
        with zipfile.ZipFile(workbook) as archive, archive.open("xl/workbook.xml") as part:
            text = part.read(5_000_000).decode(errors="replace")
    except (KeyError, OSError, zipfile.BadZipFile, RuntimeError, NotImplementedError):
        return []
    return [html.unescape(name) for name in re.findall(r'<(?:\w+:)?sheet\b[^<>]*?\sname="([^"]*)"', text)]


@dataclass(frozen=True)
class Backup:
    path: Path
    only_here: tuple[str, ...]  # its sheets that the new file lacks

    def __str__(self) -> str:
        text = f"Kept the file that was replaced as {self.path}"
        if self.only_here:
            text += f"\nOnly that backup has the sheet{'s' if len(self.only_here) > 1 else ''} "
            text += listing([f"'{name}'" for name in self.only_here], 12)
        return text


def _back_up(path: Path) -> Path:
    """Under the first name that is free: NAME-backup, NAME-backup-2 and so on."""
    endings = ("-backup" if number == 1 else f"-backup-{number}" for number in count(1))
    backup = next(name for ending in endings if not os.path.lexists(name := path.with_stem(path.stem + ending)))
    with path.open("rb") as source, backup.open("xb") as target:
        shutil.copyfileobj(source, target)
        target.flush()
        os.fsync(target.fileno())
    shutil.copystat(path, backup)
    return backup


def _is_read_only(path: Path) -> bool:
    """An administrator may write anything, but the mark is heeded for them too."""
    return not os.access(path, os.W_OK) or not path.stat().st_mode & 0o222


def check_folder(folder: Path) -> None:
    if _is_read_only(folder):
        raise file_error(f"The folder '{folder.resolve()}' is read-only. Choose another with -o.")


def _locked(path: Path) -> str:
    return f"'{path}' is open in Excel, or is locked or read-only. Close it, or choose another name with -o."


def check_target(path: Path, force: bool = False, sources: Iterable[Path] = ()) -> None:
    """Raises FileError if the file may not be written."""
    try:
        if not path.parent.is_dir():
            raise file_error(f"The folder '{path.parent}' does not exist. Create it, or choose another with -o.")
        check_folder(path.parent)
        if not path.exists():
            return
        if path.is_dir():
            raise file_error(f"'{path}' is a folder. Give the name of a file.")
        if any(source.exists() and path.samefile(source) for source in sources):
            raise file_error(f"'{path}' is the input file, which is never changed. Choose another name with -o.")
        if _is_read_only(path):
            raise file_error(f"'{path}' is read-only. Make it writable, or choose another name with -o.")
        # Windows refuses to replace an open file. Elsewhere only the program's lock file shows that it is open.
        for lock in (path.with_name(f"~${path.name}"), path.with_name(f".~lock.{path.name}#")):
            if not force and lock.exists():
                raise file_error(f"{_locked(path)} If it is not open, delete '{lock.name}' or use --force.")
        if not force and not is_untouched(path):
            raise file_error(
                f"'{path}' exists, and has been edited or was not written by calcsheets. "
                "Choose another name with -o, or replace it with --force, which keeps it as a backup."
            )
    except PermissionError:
        raise file_error(_locked(path)) from None
    except OSError as error:
        raise file_error(f"'{path}' cannot be written: {error.strerror}.") from None


def write_file(path: Path, data: bytes, force: bool = False, sources: Iterable[Path] = ()) -> Backup | None:
    """Returns the backup, if a file was replaced that is not ours and untouched."""
    check_target(path, force, sources)
    backup = None
    draft = path.with_name(f".calcsheets-{secrets.token_hex(6)}.tmp")
    try:
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if path.exists() and not is_untouched(path):
                kept = set(sheet_names(draft))
                backup = Backup(_back_up(path), tuple(name for name in sheet_names(path) if name not in kept))
            try:
                draft.replace(path)
            except OSError:
                if backup is not None:  # the file itself is still there
                    backup.path.unlink()
                raise
        finally:
            draft.unlink(missing_ok=True)
    except PermissionError:
        raise file_error(_locked(path)) from None
    except OSError as error:
        raise file_error(f"'{path}' cannot be written: {error.strerror}.") from None
    return backup
