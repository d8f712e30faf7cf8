"""Writes the files beside this one: python3 make.py (needs pandas, openpyxl, XlsxWriter, pyarrow, xarray, zarr).

Each table has the hours from 2021-03-01 00:00 UTC, with the values SST. Each store has the field of
../grids/make.py. The stores are zipped, to keep the files few.
"""

import datetime as dt
import decimal
import os
import shutil
import tempfile
import zipfile

import numcodecs
import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.feather
import xarray as xr
import xlsxwriter
import zarr
from openpyxl.utils.datetime import CALENDAR_MAC_1904

os.chdir(os.path.dirname(os.path.abspath(__file__)))
SST = [10.1, 11.25, None, 13.0, 14.125]
TIME = pd.date_range("2021-03-01", periods=5, freq="h")
TABLE = pd.DataFrame({"time": TIME, "sst": SST})
ROWS = [[time.to_pydatetime(), value] for time, value in zip(TIME, SST)]


def workbook(name, sheets, epoch=None, hidden=(), formats=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    book.epoch = epoch or book.epoch
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows:
            sheet.append(row)
        for column, code in (formats or {}).get(title, {}).items():
            for cell in sheet[column]:
                cell.number_format = code
    book.save(name)


def workbooks():
    plain = [["time", "sst"]] + ROWS
    TABLE.to_excel("pandas.xlsx", index=False, engine="openpyxl")
    TABLE.set_index("time").rename_axis(None).to_excel("index.xlsx", engine="xlsxwriter")
    pd.concat({"wind": TABLE.assign(sst=3).set_index("time"), "sst": TABLE.set_index("time")}, names=["name"]).to_excel("merged.xlsx")
    workbook("mac.xlsx", {"Notes": [["Buoy 7"], ["Ask Ann"]], "Data": plain, "Empty": [], "Old": plain}, CALENDAR_MAC_1904, ["Old"])
    serials = lambda digits, drift=0: [["time", "sst"]] + [[round(44256 + i / 24 - i * drift / 86400, digits), v] for i, v in enumerate(SST)]
    sheets = {
        "titles": [[], [None, "Buoy 7, \"north\"\nof the pier"], [None, "Exported", dt.datetime(2022, 1, 1)], []]
        + [[None] + row for row in [plain[0], [None, "degC"]] + ROWS]
        + [[], [None, "Source: the harbour office"]],
        "notes beside": [row + ([None, "cleaned"] if i in (1, 4) else []) for i, row in enumerate(plain)],
        "four decimals": serials(4),
        "six decimals": serials(6),
        "filled down": serials(11, 0.005),
        "date and time": [["date", "clock", "sst"]] + [[t.date(), t.time(), v] for t, v in ROWS],
        "date and hour": [["Date", "Hour", "sst"]] + [[t.date(), t.hour, v] for t, v in ROWS],
        "two decimals": [[dt.datetime(2022, 1, 1, 9, 8, 7, 654000), "saved"], []] + serials(2),
        "total": plain + [["Mean", 12.11875]],
        "text": [["time", "sst"]] + [[t.isoformat(), v and str(v).replace(".", ",")] for t, v in ROWS],
        "unit in format": plain,
        "errors": [["time", "sst"]] + [[t, v or "#DIV/0!"] for t, v in ROWS],
        "tenths": [["time", "sst"]] + [[ROWS[0][0] + dt.timedelta(seconds=i / 10), v] for i, v in enumerate(SST)],
        "exchanged": [["time", "sst"], [dt.datetime(2021, 11, 3), 1], [dt.datetime(2021, 12, 3), 2], ["13/03/2021", 3]],
        "uncomputed": [["time", "raw", "sst"]] + [[t, 1, f"=B{i + 2}*2"] for i, (t, v) in enumerate(ROWS)],
        "mistyped": [["A title"], [], ["time", "sst"], ROWS[0], [ROWS[1][0], "1O.5"], ROWS[3]],
    }
    dates = {"A": "[$-409]d\\-mmm\\-yy\\ h:mm\\ AM/PM;@"}
    formats = {"two decimals": dates, "four decimals": dates, "six decimals": dates, "filled down": dates, "unit in format": {"B": '[Red]0.0 "deg, dry"'}}
    workbook("forms.xlsx", sheets, formats=formats)
    with xlsxwriter.Workbook("formulas.xlsx") as book:
        date = book.add_format({"num_format": 22})
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["time", "sst", "zeros"])
        for i, value in enumerate(SST):
            sheet.write_formula(i + 1, 0, f"=44256+{i}/24", date, 44256 + i / 24)
            sheet.write_formula(i + 1, 1, f"={value or 'NA()'}", None, value or "#N/A")
            sheet.write_formula(i + 1, 2, f"=B{i + 2}*2")


def feathers():
    TABLE.to_feather("lz4.feather")
    zoned = TABLE.assign(time=TIME.tz_localize("UTC").tz_convert("Asia/Tokyo").as_unit("ns"), sst=TABLE.sst.astype("float32"))
    zoned.to_feather("zstd.feather", compression="zstd", chunksize=2)
    TABLE.set_index("time").rename_axis(None).to_feather("index.feather")
    TABLE.set_axis([7, 3, 9, 1, 4]).to_feather("row-numbers.feather", compression="uncompressed")
    TABLE[["sst"]].set_axis(pd.RangeIndex(1871, 1880, 2, name="year")).to_feather("years.feather", chunksize=2)
    types = pa.table({
        "time": pa.array(TIME, pa.timestamp("s")),
        "date": pa.array(TIME.date),
        "clock": pa.array(TIME.time),
        "iso": pa.array([t.isoformat() for t in TIME], pa.string_view()),
        "name": pa.array(["sst", "sst", "wind", "sst", "sst"]).dictionary_encode(),
        "sst": pa.array([v and decimal.Decimal(str(v)) for v in SST]),
        "count": pa.array([1, 2, None, 4, 255], pa.uint8()),
        "list": pa.array([[1]] * 5),
    })
    pa.feather.write_feather(types, "types.feather", chunksize=3)
    pa.feather.write_feather(TABLE, "version1.feather", version=1)
    with pa.ipc.new_stream("stream.arrows", types.select(["time", "sst"]).schema) as out:
        out.write(types.select(["time", "sst"]))
    # LZ4 links the blocks of a buffer that is longer than 64 kB.
    pd.DataFrame({"sst": np.arange(20_000) % 7 / 2}).to_feather("long.feather")
    pd.DataFrame({"sst": np.zeros(10_000_000)}).to_feather("bomb.feather", compression="zstd", chunksize=10**7)
    TABLE.to_parquet("table.parquet")
    TABLE.to_csv("table.zip", index=False)


def store(version):
    t, lat, lon = np.meshgrid(range(3), np.arange(50.0, 53), np.arange(-2.0, 3), indexing="ij")
    gaps = (lat == 52) & (lon == 2) | (t == 1) & (lat == 50) & (lon == -2)
    field = np.where(gaps, np.nan, 100 + 40 * t + 8 * (lat - 50) + lon)
    blosc = lambda name, shuffle: numcodecs.Blosc(name, shuffle=shuffle) if version == 2 else zarr.codecs.BloscCodec(cname=name, shuffle=["noshuffle", "shuffle", "bitshuffle"][shuffle])
    encodings = {
        "plain": {},
        "chunked": {"chunks": (2, 2, 3)},
        "packed": {"dtype": "int16", "scale_factor": 0.5, "add_offset": 100, "_FillValue": -9999, "chunks": (1, 3, 1)},
        "coded": {"dtype": "float32", "_FillValue": -999.9},
        "raw": {"compressors": None},
        "gzip": {"compressors": [numcodecs.GZip() if version == 2 else zarr.codecs.GzipCodec()]},
    }
    # Blosc does not compress less than 128 bytes, so these chunks overhang the array.
    for name, shuffle in [("lz4", 1), ("zstd", 2), ("blosclz", 1), ("zlib", 0)]:
        encodings["blosc_" + name] = {"compressors": [blosc(name, shuffle)], "chunks": (4, 8, 8)}
    if version == 2:
        for name, codec in {"zlib": numcodecs.Zlib(), "zstd": numcodecs.Zstd(), "lz4": numcodecs.LZ4(), "bz2": numcodecs.BZ2(), "lzma": numcodecs.LZMA()}.items():
            encodings[name] = {"compressors": [codec]}
    else:
        encodings["sharded"] = {"chunks": (1, 1, 2), "shards": (2, 3, 4)}
    axes = ("time", "lat", "lon")
    data = xr.Dataset(
        {name: (axes, field, {"units": "K"}) for name in encodings},
        {"time": pd.date_range("2020-02-28", periods=3), "lat": lat[0, :, 0], "lon": lon[0, 0], "label": ["a", "bc"]},
    )
    with tempfile.TemporaryDirectory() as folder:
        data.to_zarr(folder, zarr_format=version, consolidated=version == 2, encoding=encodings | {"time": {"chunks": (1,)}})
        group = zarr.open_group(folder, use_consolidated=False)

        def put(name, values, where=group, **options):
            names = {"attributes": {"_ARRAY_DIMENSIONS": axes}} if version == 2 else {"dimension_names": axes}
            where.create_array(name, data=values, **{"fill_value": np.nan, "chunks": (2, 2, 3)} | names | options)

        if version == 2:
            put("reordered", field.astype(">f4"), order="F", chunk_key_encoding={"name": "v2", "separator": "/"})
        else:
            put("reordered", field, filters=[zarr.codecs.TransposeCodec(order=(1, 2, 0))], serializer=zarr.codecs.BytesCodec(endian="big"), compressors=[zarr.codecs.Crc32cCodec()])
            put("index_first", field, shards={"shape": (2, 4, 6), "index_location": "start"})
        put("filled", np.nan_to_num(field, nan=255).astype("u1"), fill_value=255)
        put("inner", field, group.create_group("ocean"))
        names = ["Brest", "Tromsø", "Cádiz"]
        labels = {"wide": np.array(names), "any": np.array(names, object), "bytes": np.char.encode(names)}
        stations = xr.Dataset(
            {"level": (("when", "station"), [[1.0, 2, 3], [4, 5, 6]])},
            {"when": pd.date_range("2020-02-28", periods=2)} | {name: ("station", each) for name, each in labels.items()},
        )
        stations.to_zarr(folder, group="stations", mode="a", zarr_format=version, consolidated=False, encoding={"any": {"chunks": (2,)}})
        shutil.make_archive(f"version{version}.zarr", "zip", folder)


def blosc_chunks():
    k = np.arange(70_003) % 10_000
    numbers = np.where(k < 60, k**3 * 7919, k // 2000).astype("<i4")
    with zipfile.ZipFile("blosc.zip", "w", zipfile.ZIP_DEFLATED) as out:
        for name in ["blosclz", "lz4", "lz4hc", "zlib", "zstd"]:
            for shuffle in range(3):
                out.writestr(f"{name}-{shuffle}", numcodecs.Blosc(name, 5, shuffle, 1 << 15).encode(numbers))


blosc_chunks()
workbooks()
feathers()
store(2)
store(3)
