"""Writes the files beside this one with the netCDF C library: python3 make.py (needs netCDF4).

Every variable holds value(t, lat, lon) below, stored in one of the ways that real files use.
"""

import os

import netCDF4
import numpy as np

os.chdir(os.path.dirname(os.path.abspath(__file__)))
TIME, LAT, LON = np.arange(3), np.arange(50.0, 53), np.arange(-2.0, 3)


def value(t=TIME, lat=LAT, lon=LON):
    """Land at 52 N 2 E, and a cloud at 50 N 2 W on the second day."""
    t, lat, lon = np.meshgrid(t, lat, lon, indexing="ij")
    gaps = (lat == 52) & (lon == 2) | (t == 1) & (lat == 50) & (lon == -2)
    return np.ma.masked_where(gaps, 100 + 40 * t + 8 * (lat - 50) + lon)


def put(group, name, kind, dims, data, options=None, **attributes):
    variable = group.createVariable(name, kind, dims, **(options or {}))
    variable.set_auto_maskandscale(False)
    variable.setncatts(attributes)
    if data is not None:
        variable[:] = data
    return variable


def axis(group, name, kind, data, is_unlimited=False, **attributes):
    group.createDimension(name, None if is_unlimited else len(data))
    put(group, name, kind, (name,), data, **attributes)


def start(name, form, t=TIME, lat=LAT, lon=LON, is_unlimited=False):
    file = netCDF4.Dataset(name, "w", format=form)
    if t is not None:
        axis(file, "time", "f8", t, is_unlimited, units="days since 2020-02-28")
    axis(file, "lat", "f4", lat, units="degrees_north")
    axis(file, "lon", "f4", lon, units="degrees_east")
    return file


ALL = ("time", "lat", "lon")
V = value()
for name, form, is_unlimited in [
    ("classic", "NETCDF3_CLASSIC", False),
    ("offsets", "NETCDF3_64BIT_OFFSET", True),
    ("cdf5", "NETCDF3_64BIT_DATA", True),
    ("hdf5", "NETCDF4", True),
]:
    with start(name + ".nc", form, is_unlimited=is_unlimited) as f:
        fill = {"fill_value": -999}
        put(f, "plain", "f4", ALL, V.filled(-999), fill, units="K")
        put(f, "nan", "f8", ALL, V.filled(np.nan))
        put(f, "unwritten", "f4", ALL, V.filled(netCDF4.default_fillvals["f4"]))
        put(f, "coded", "f4", ALL, V.filled(1e20), missing_value=[-1.0, 1e20])
        packed = ((V - 150) * 4).filled(-999)
        put(f, "packed", "i2", ALL, packed, fill, scale_factor=0.25, add_offset=150.0)
        for variable, limits in ("ranged", np.int16([-300, 300])), ("physical", [90.0, 200.0]):
            put(f, variable, "i2", ALL, packed, scale_factor=0.25, add_offset=150.0, valid_range=limits)
        put(f, "bounded", "i4", ALL, V.filled(5000), valid_max=np.int32(300))
        put(f, "unsigned", "i1", ALL, V.filled(255).astype("u1").view("i1"), {"fill_value": -1}, _Unsigned="true")
        put(f, "sea", "i1", ALL[1:], ~V.mask[0])
        put(f, "error", "f4", ALL[1:], np.add.outer(LAT - 49, 0 * LON))
        put(f, "flag", "i1", ALL, np.where(V.data >= 190, 2, 5))
        if name in ("cdf5", "hdf5"):
            for kind in "u1", "u2", "u4", "i8", "u8":
                put(f, kind, kind, ALL, V.filled(7), {"fill_value": 7})
        if name == "classic":
            put(f, "turned", "f4", ALL[::-1], V.filled(np.nan).T)
        if name == "hdf5":
            options = dict(fill, zlib=True, shuffle=True, fletcher32=True, chunksizes=(2, 2, 3), endian="big")
            put(f, "squeezed", ">f4", ALL, V.filled(-999), options)
            put(f, "sparse", "f4", ALL, None, {"chunksizes": (1, 3, 5)})[2] = V[2].filled(np.nan)
            put(f.createGroup("ocean"), "inner", "f4", ALL, V.filled(np.nan))

with start("southwards.nc", "NETCDF3_CLASSIC", lat=LAT[::-1], lon=LON[::-1] % 360) as f:
    put(f, "plain", "f4", ALL, V.filled(np.nan)[:, ::-1, ::-1], units="K")

GLOBE = np.arange(0.0, 361)
with start("globe.nc", "NETCDF3_CLASSIC", lon=GLOBE) as f:
    put(f, "plain", "i2", ALL, value(lon=(GLOBE + 180) % 360 - 180).filled(-999), {"fill_value": -999})

os.makedirs("days", exist_ok=True)
for day, name in enumerate(["c", "a", "b"]):
    with start(f"days/{name}.nc", "NETCDF3_CLASSIC", t=None) as f:
        if day == 2:
            f.time_coverage_start = "20200301T000000Z"
        else:
            put(f, "time", "i4", (), 0, units=f"hours since 2020-02-{28 + day}")
        put(f, "plain", "f4", ALL[1:], V[day].filled(np.nan), units="K")

# Depth adds to the value, and the sea is 10 m deep south of 51 N.
with start("deep.nc", "NETCDF3_CLASSIC") as f:
    axis(f, "depth", "f4", [20, 10, 0], units="m", positive="down")
    deep = V.filled(np.nan)[:, None] + np.array([20, 10, 0])[:, None, None]
    deep[:, 0, 0] = np.nan
    put(f, "plain", "f4", ("time", "depth", "lat", "lon"), deep)
    axis(f, "number", "i4", [0, 1])
    put(f, "members", "f4", ("number", "lat", "lon"), V[:2].filled(np.nan))

with netCDF4.Dataset("curved.nc", "w", format="NETCDF3_CLASSIC") as f:
    axis(f, "time", "f8", TIME * 24, units="Hour since 2020-02-28T00:00:00Z")
    f.createDimension("x", 5)
    f.createDimension("y", 3)
    put(f, "north", "f8", ("y", "x"), np.add.outer(LAT, LON / 100), units="degrees North")
    put(f, "east", "f8", ("x", "y"), np.add.outer(LON, 0 * LAT), units="degrees East")
    put(f, "plain", "f4", ("time", "y", "x"), V.filled(np.nan), coordinates="north east")

with start("coarse.nc", "NETCDF3_CLASSIC", t=[0.5, 2], lat=[50.4, 52.4], lon=[358.6, 0.6, 2.6, 4.6]) as f:
    put(f, "plain", "f4", ALL, np.arange(16).reshape(2, 2, 4))

with start("calendar.nc", "NETCDF3_CLASSIC") as f:
    f["time"].calendar = "360_day"
    put(f, "plain", "f4", ALL, V.filled(np.nan))

# A lone record variable, whose records of 30 bytes are not padded.
with start("lone.nc", "NETCDF3_CLASSIC", t=None) as f:
    f.createDimension("time", None)
    put(f, "plain", "i2", ALL, V.filled(-999), {"fill_value": -999})

# Frames of 1.6 billion values, none of them stored.
with netCDF4.Dataset("vast.nc", "w") as f:
    for name in "lat", "lon":
        f.createDimension(name, 40_000)
        put(f, name, "u2", (name,), np.arange(40_000), {"zlib": True}, scale_factor=0.001)
    put(f, "plain", "f4", ALL[1:], None, {"chunksizes": (100, 100)})
