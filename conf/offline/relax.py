"""A stand-in for your model, with model.exchange = files: it advances one restart file in place.

usage: relax.py FILE START DAYS

The sea's temperature relaxes to the air's. See docs/models.md. The file is NetCDF-3, and is read
with the standard library alone; your own script would use netCDF4, or start your model.
"""

import math
import struct
import sys
from typing import BinaryIO

AIR = 15.0
RELAXATION_DAYS = 20.0

# Bytes in a value of each NetCDF-3 type: byte, char, short, int, float and double.
TYPE_SIZES = {1: 1, 2: 1, 3: 2, 4: 4, 5: 4, 6: 8}
FLOAT = 5


def advance(temperature: float, days: float) -> float:
    return AIR + math.exp(-days / RELAXATION_DAYS) * (temperature - AIR)


def read_integer(file: BinaryIO, size: int = 4) -> int:
    return int.from_bytes(file.read(size), "big")


def read_padded(file: BinaryIO, item_size: int = 1) -> bytes:
    """A count, and so many items, padded to four bytes."""
    size = read_integer(file) * item_size
    return file.read(size + -size % 4)[:size]


def read_list(file: BinaryIO) -> range:
    """The indices of the list that begins here, with a tag and a count."""
    read_integer(file)
    return range(read_integer(file))


def read_attributes(file: BinaryIO) -> dict[bytes, bytes]:
    attributes = {}
    for _ in read_list(file):
        name = read_padded(file)
        attributes[name] = read_padded(file, TYPE_SIZES[read_integer(file)])
    return attributes


def find_floats(file: BinaryIO, wanted: bytes) -> tuple[int, int, float]:
    """The position, the count and the fill value of a float variable's first record."""
    magic = file.read(8)[:4]
    if magic not in (b"CDF\x01", b"CDF\x02"):
        sys.exit("the restart file is not NetCDF-3")
    for _ in read_list(file):
        read_padded(file)
        read_integer(file)
    read_attributes(file)
    for _ in read_list(file):
        name = read_padded(file)
        read_padded(file, 4)
        attributes = read_attributes(file)
        kind, size = read_integer(file), read_integer(file)
        position = read_integer(file, 4 * magic[3])
        if name == wanted and kind == FLOAT:
            return position, size // 4, struct.unpack(">f", attributes[b"_FillValue"])[0]
    sys.exit(f"the restart file has no float variable {wanted.decode()}")


def main() -> None:
    path, _, days = sys.argv[1:]
    with open(path, "r+b") as file:
        position, count, fill = find_floats(file, b"temp")
        layout = struct.Struct(f">{count}f")
        file.seek(position)
        old = layout.unpack(file.read(layout.size))
        file.seek(position)
        file.write(layout.pack(*(x if x == fill else advance(x, float(days)) for x in old)))


if __name__ == "__main__":
    main()
