"""The container of everything we store: a versioned, checksummed zip of JSON and plain arrays."""

import hashlib
import io
import json
import zipfile
from typing import Any

import numpy as np

from .errors import CompanyNerError

FORMAT_VERSION = 2
Parts = dict[str, Any]
"""Values are NumPy arrays, or anything that JSON can hold."""

_HEADER = "header.json"


def pack(kind: str, parts: Parts, *, compress: bool = True) -> bytes:
    """Write the parts. Equal parts give equal bytes."""
    buffer = io.BytesIO()
    checksums = {}
    method = zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, value in parts.items():
            member, data = _encode(name, value)
            checksums[member] = hashlib.sha256(data).hexdigest()
            archive.writestr(zipfile.ZipInfo(member), data, method)
        header = {"kind": kind, "version": FORMAT_VERSION, "sha256": checksums}
        archive.writestr(zipfile.ZipInfo(_HEADER), json.dumps(header))
    return buffer.getvalue()


def unpack(kind: str, data: bytes) -> Parts:
    """Read what `pack` wrote, refusing anything damaged, foreign or newer."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            header = json.loads(archive.read(_HEADER))
            _check_header(kind, header)
            return dict(_decode(member, archive.read(member), sha) for member, sha in header["sha256"].items())
    except CompanyNerError:
        raise
    except Exception as error:  # Flipped bytes make zipfile raise nearly every kind there is.
        raise CompanyNerError(
            f"The saved {kind} is damaged ({error}). Copy it again from its source, or build and save it anew."
        ) from error


def nest(prefix: str, parts: Parts) -> Parts:
    return {f"{prefix}/{name}": value for name, value in parts.items()}


def unnest(prefix: str, parts: Parts) -> Parts:
    return {name[len(prefix) + 1 :]: value for name, value in parts.items() if name.startswith(f"{prefix}/")}


def _check_header(kind: str, header: dict[str, Any]) -> None:
    if header["version"] > FORMAT_VERSION:
        raise CompanyNerError(
            f"The saved {kind} has format version {header['version']}, which is newer than the "
            f"{FORMAT_VERSION} that this release reads. Upgrade spacy_companyner."
        )
    if header["kind"] != kind:
        raise CompanyNerError(f"Expected a saved {kind} but found a {header['kind']}. Check the path.")


def _encode(name: str, value: Any) -> tuple[str, bytes]:
    if isinstance(value, np.ndarray):
        buffer = io.BytesIO()
        np.save(buffer, value, allow_pickle=False)
        return f"{name}.npy", buffer.getvalue()
    return f"{name}.json", json.dumps(value, ensure_ascii=False).encode()


def _decode(member: str, data: bytes, checksum: str) -> tuple[str, Any]:
    if hashlib.sha256(data).hexdigest() != checksum:
        raise ValueError(f"{member} fails its checksum")
    name, _, extension = member.rpartition(".")
    return name, np.load(io.BytesIO(data), allow_pickle=False) if extension == "npy" else json.loads(data)
