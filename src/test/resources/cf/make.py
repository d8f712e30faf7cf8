"""Writes the files beside this one with the netCDF C library: python3 make.py (needs netCDF4).

Each holds a few values in one of the layouts of the CF conventions.
"""

import os

import netCDF4
import numpy as np

os.chdir(os.path.dirname(os.path.abspath(__file__)))
DAYS = "days since 2020-01-01"
NAN = np.nan


def start(name, form="NETCDF3_CLASSIC", **lengths):
    file = netCDF4.Dataset(name + ".nc", "w", format=form)
    for dimension, length in lengths.items():
        file.createDimension(dimension, length)
    return file


def put(group, name, dims, data, kind="f8", fill=None, **attributes):
    variable = group.createVariable(name, kind, dims.split(), fill_value=fill)
    variable.set_auto_maskandscale(False)
    variable.setncatts(attributes)
    if kind is str:
        variable[...] = np.array(data, object) if dims else data
    elif kind == "S1":
        texts = np.array(np.char.encode(data, "utf-8"), f"S{variable.shape[-1]}")
        variable[:] = np.frombuffer(texts.tobytes(), "S1").reshape(variable.shape)
    else:
        variable[...] = np.array(data).astype(kind)
    return variable


# Two stations on three days; the first lacks the last.
NAMES = ["Ålesund", "Bergen"]
SST = np.array([[10, 11, NAN], [20, 21, 22]])


def stations(file, kind="S1", name="station_name", spare=0):
    dims = "station strlen" if kind == "S1" else "station"
    put(file, name, dims, NAMES + [""] * spare, kind, cf_role="timeseries_id")
    put(file, "lat", "station", [62, 60] + [NAN] * spare, units="degrees_north")
    put(file, "lon", "station", [6, 5] + [NAN] * spare, units="degrees_east")


for name, form, kind, label in [
    ("orthogonal", "NETCDF3_CLASSIC", "S1", "station_name"),
    ("strings", "NETCDF4", str, "station"),
    ("characters", "NETCDF4", "S1", "station"),
]:
    with start(name, form, time=None, station=2, strlen=9) as f:
        stations(f, kind, label)
        put(f, "time", "time", [0, 1, 2], units=DAYS)
        put(f, "sst", "time station", SST.T, "f4", units="degC")
        if name == "strings":
            kind = f.createEnumType("u1", "verdict", {"good": 1, "bad": 4})
            f.createVariable("qc", kind, ("time", "station"), fill_value=4)[:] = np.uint8([[1, 4], [1, 1], [1, 1]])
        if name == "orthogonal":
            put(f, "salt", "time station", SST.T + 0.1, "f4")
            put(f, "sd", "station", [2, 3])
            flags = dict(flag_values=np.int8([1, 4]), flag_meanings="good bad")
            put(f, "qc", "time station", [[1, 4], [1, 1], [1, 1]], "i1", **flags)
            put(f, "letter", "time station", ["AB", "AA", "AA"], "S1")

with start("incomplete", obs=3, station=3, strlen=9) as f:
    f.featureType = "timeSeries"
    stations(f, spare=1)
    put(f, "when", "obs station", [[0, 0, -1], [1, 1, -1], [-1, 2, -1]], fill=-1, units=DAYS)
    put(f, "sst", "obs station", np.vstack([SST, [NAN] * 3]).T, coordinates="when lat lon")

with start("contiguous", station=2, obs=6, strlen=9) as f:
    stations(f)
    put(f, "row_size", "station", [2, 3], "i4", sample_dimension="obs")
    put(f, "time", "obs", [0, 1, 0, 1, 2, NAN], units=DAYS)
    put(f, "sst", "obs", [10, 11, 20, 21, 22, NAN])

for name, indices in ("indexed", [1, 0, 0, 1, 1, -1]), ("from-one", [2, 1, 1, 2, 2, -1]):
    with start(name, obs=None, station=2, strlen=9) as f:
        stations(f)
        put(f, "which", "obs", indices, "i4", fill=-1, instance_dimension="station")
        put(f, "time", "obs", [0, 0, 1, 1, 2, 3], units=DAYS)
        put(f, "sst", "obs", [20, 10, 11, 21, 22, 23])

with start("flat", row=5, strlen=9) as f:
    put(f, "station", "row strlen", NAMES[:1] * 2 + NAMES[1:] * 3, "S1", cf_role="timeseries_id")
    put(f, "time", "row", [0, 1, 0, 1, 2], units=DAYS)
    put(f, "sst", "row", [10, 11, 20, 21, 22])

# A flat table of profiles, a glider, and stations that share a name.
with start("casts", row=4, dive=3, station=2, strlen=9) as f:
    put(f, "time", "row", [0, 1, 0, 1], units=DAYS)
    put(f, "depth", "row", [1, 1, 5, 5], units="m")
    put(f, "hour", "row", [3, 3, 3, 3])
    put(f, "sst", "row", [20, 21, 10, 11])
    put(f, "surfaced", "dive", [0, 1, 2], units=DAYS)
    put(f, "z", "dive", [1, 2, 3], units="m", positive="down")
    put(f, "glider", "dive", SST[1], coordinates="surfaced z")
    put(f, "station", "station strlen", ["buoy", "buoy"], "S1")
    put(f, "twins", "dive station", SST.T, coordinates="surfaced")

with start("parts", row=3) as f:
    for name, values in ("year", [2020] * 3), ("month", [1, 2, 2]), ("day", [31, 1, 2]), ("sst", SST[1]):
        put(f, name, "row", values, "i2")

for i in 0, 1:
    with start(f"single{i}", time=3, strlen=9) as f:
        put(f, "station", "strlen", NAMES[i], "S1", cf_role="timeseries_id")
        put(f, "time", "time", [0, 1, 2], units=DAYS)
        put(f, "lat", "", 51, units="degrees_north")
        put(f, "lon", "", i, units="degrees_east")
        put(f, "depth", "", [0, 900][i], units="cm", positive="down")
        put(f, "sst", "time", SST[i], coordinates="lat lon depth station")

with start("profiles", station=2, profile=3, obs=5, strlen=9) as f:
    f.featureType = "timeSeriesProfile"
    stations(f)
    put(f, "which", "profile", [1, 0, 1], "i4", instance_dimension="station")
    put(f, "row_size", "profile", [2, 2, 1], "i4", sample_dimension="obs")
    put(f, "time", "profile", [0, 0, 1], units=DAYS)
    put(f, "z", "obs", [0.5, 10, 0.5, 10, 10], "f4", units="m", positive="down")
    put(f, "sst", "obs", [20, 19, 10, 9, 18], coordinates="time lat lon z")

with start("series", time=3, depth=2, member=2, step=3, stamp=16, record=None) as f:
    put(f, "time", "time", [0, 1, 2], units=DAYS, standard_name="forecast_reference_time")
    put(f, "valid", "time", [5, 6, 7], units=DAYS, standard_name="time")
    put(f, "date", "time", [1, 2, 3])
    put(f, "depth", "depth", [1, 5], units="m")
    put(f, "sst", "time", SST[1], coordinates="valid")
    put(f, "mooring", "time depth", SST.T)
    put(f, "members", "member time", SST)
    put(f, "datetime", "step stamp", [f"2020-01-0{day}T06:00" for day in (1, 2, 3)], "S1")
    put(f, "written", "step", SST[1])
    put(f, "count", "record", np.arange(2500), "i2")
    put(f, "hours", "record", np.arange(2500), "i2", units="hours since 2020-01-01 00:00 +01:00")

# Grids of 2 by 2 cells, with a variable for each case.
V = np.arange(1.0, 9).reshape(2, 2, 2)


def plane(file):
    put(file, "lat", "lat", [50, 51], units="degrees_north")
    put(file, "lon", "lon", [0, 1], units="degrees_east")


with start("forecasts", lat=2, lon=2, time=2, step=2, record=2) as f:
    plane(f)
    put(f, "time", "time", [0, 1], units=DAYS, standard_name="forecast_reference_time")
    put(f, "lead", "", 36, units="hours", standard_name="forecast_period")
    put(f, "led", "time lat lon", V, coordinates="lead")
    put(f, "start", "", 1, units=DAYS, standard_name="forecast_reference_time")
    put(f, "step", "step", [12, 36], units="hours", standard_name="forecast_period")
    put(f, "stepped", "step lat lon", V, coordinates="start")
    put(f, "runs", "time step lat lon", [V, V])
    put(f, "sst", "time step", V[0])
    put(f, "issued", "record", [0, 1], units=DAYS, standard_name="forecast_reference_time")
    put(f, "holds", "record", [1.5, 2.5], units=DAYS)
    put(f, "listed", "record lat lon", V, coordinates="issued holds")

with start("analyses", lat=2, lon=2, time=2) as f:
    plane(f)
    put(f, "time", "time", [0, 1], units=DAYS, standard_name="forecast_reference_time")
    put(f, "v", "time lat lon", V)

with start("leads", lat=2, lon=2, time=2, step=2) as f:
    plane(f)
    put(f, "start", "", 1, units=DAYS)
    put(f, "step", "step", [12, 36], units="hours")
    put(f, "stepped", "step lat lon", V, coordinates="start")
    put(f, "time", "time", [0, 1], units=DAYS)
    put(f, "holds", "time", [1.5, 2.5], units=DAYS, standard_name="time")
    put(f, "unlisted", "time lat lon", V)

with start("places", time=2, lat=2, lon=2, eta=2, xi=2, j=2, i=2, y=2, x=2, rlat=2, rlon=2) as f:
    put(f, "time", "time", [0, 1], units=DAYS)
    NORTH, EAST = np.meshgrid([50.0, 51], [0.0, 1], indexing="ij")
    put(f, "lat", "lat", np.radians([50, 51]), units="radians")
    put(f, "lon", "lon", np.radians([0, 1]), units="rad")
    put(f, "radians", "time lat lon", V)
    put(f, "lat_rho", "eta xi", NORTH)
    put(f, "lon_rho", "xi eta", EAST.T)
    put(f, "unlisted", "time eta xi", V)
    put(f, "a", "j i", NORTH)
    put(f, "b", "j i", -EAST, units="degrees_west")
    put(f, "unnamed", "time j i", V)
    put(f, "TLAT", "y x", NORTH, units="degrees_north")
    put(f, "ULAT", "y x", NORTH + 0.5, units="degrees_north")
    put(f, "TLONG", "y x", EAST, units="degrees_east")
    put(f, "staggered", "time y x", V)
    put(f, "listed", "time y x", V, coordinates="TLONG TLAT")
    put(f, "XLAT", "time y x", [NORTH, NORTH + 1], units="degree_north")
    put(f, "moving", "time y x", V, coordinates="TLONG XLAT")
    put(f, "rlat", "rlat", [-23.375, 21.835], units="degrees", standard_name="grid_latitude")
    put(f, "rlon", "rlon", [-28.375, 18.155], units="degrees", standard_name="grid_longitude")
    pole = dict(
        grid_mapping_name="rotated_latitude_longitude",
        grid_north_pole_latitude=39.25,
        grid_north_pole_longitude=-162.0,
    )
    put(f, "pole", "", 0, "i4", **pole)
    put(f, "turned_pole", "", 0, "i4", north_pole_grid_longitude=30.0, **pole)
    put(f, "rotated", "time rlat rlon", V, grid_mapping="pole")
    put(f, "turned", "time rlat rlon", V, grid_mapping="turned_pole: rlat rlon")
    put(f, "unplaced", "time rlat rlon", V)

with start("groups", "NETCDF4", y=2, x=2) as f:
    for name, shift in ("a", 10), ("b", 0):
        group = f.createGroup(name)
        put(group, "lat", "y x", NORTH + shift, units="degrees_north")
        put(group, "lon", "y x", EAST, units="degrees_east")
        put(group, "time", "", 1.5 + shift, units=DAYS)
    put(f["b"], "near", "y x", V[0], coordinates="lat lon")
    put(f["a"], "far", "y x", V[0], coordinates="/b/lat ../b/lon ../b/time")

with start("cells", time=2, lat=2, lon=2, point=3) as f:
    plane(f)
    put(f, "time", "time", [0, 1], units=DAYS)
    put(f, "v", "time lat lon", V)
    put(f, "soil_water", "time lat lon", V)
    put(f, "point", "point", [0, 2, 3], "i4", compress="lat lon")
    put(f, "gathered", "point time", [[1, 5], [3, 7], [4, 8]])
    BYTES = np.uint8([[0, 127], [200, 255]]).view("i1")
    put(f, "wide", "lat lon", BYTES, "i1", valid_range=np.int16([0, 250]))
    put(f, "wrapped", "lat lon", BYTES, "i1", valid_range=np.int8([0, -6]))
    put(f, "limited", "lat lon", BYTES, "i1", fill=-1, valid_min=np.int16(0), valid_max=np.int16(255))
    put(f, "scaled", "lat lon", BYTES, "i1", scale_factor=1.0, valid_range=[0.0, 250.0])
    put(f, "halved", "lat lon", BYTES, "i1", scale_factor=0.5, valid_range=[0.0, 255.0])
    put(f, "spelt", "lat lon", BYTES, "i1", valid_range="0, 250")
    put(f, "signed", "lat lon", BYTES, "i1", valid_range=np.int16([-100, 200]))
    put(f, "shorts", "lat lon", np.uint16([[0, 1], [40000, 65535]]).view("i2"), "i2", valid_range=np.int32([0, 65000]))
    coded = dict(scale_factor=np.float32(0.01), missing_value=np.float32(-99.99))
    put(f, "coded", "lat lon", [[0, 0], [0, -9999]], "i2", **coded)
    put(f, "reversed", "lat lon", V[0], valid_range=[9.0, 0.0])
    put(f, "aggregated", "", 0, aggregated_dimensions="time lat lon")
    for name, cells, meanings, flags in [
        ("sea_is_one", [1, 1, 1, 0], "land sea", dict(flag_values=np.int8([0, 1]))),
        ("land_is_one", [0, 0, 0, 1], "sea land", dict(flag_values=np.int8([0, 1]))),
        ("bits", [1, 1, -127, 2], "water land sea_ice", dict(flag_masks=np.int8([1, 2, -128]))),
        ("faults", [0, 0, 0, 2], "land cloud", dict(flag_masks=np.int8([1, 2]))),
        ("blend", [4, 5, 8, 12], "low off test on", dict(flag_masks=np.int8([1, 12, 12, 12]), flag_values=np.int8([1, 4, 8, 12]))),
    ]:
        put(f, name, "lat lon", np.reshape(cells, (2, 2)), "i1", flag_meanings=meanings, **flags)

with start("levels", time=2, lat=2, lon=2) as f:
    plane(f)
    put(f, "time", "time", [0, 1], units=DAYS)
    for name, values, attributes in [
        ("sigma", [0.1, 0.5, 0.99], dict(standard_name="atmosphere_sigma_coordinate", positive="down")),
        ("s", [-0.9, -0.5, -0.1], dict(standard_name="ocean_s_coordinate_g2", positive="up")),
        ("kilopascals", [50, 100, 85], dict(units="kPa")),
        ("pascals", [1e4, 1e5, 1e6], dict(units="Pa", standard_name="sea_water_pressure")),
        ("s_rho", None, {}),
        ("heights", [0, 10, 20], dict(units="m", positive="up")),
        ("below", [-0.02, -0.01, 0], dict(units="km", positive="up")),
        ("across", [-10, 0, 10], dict(units="m", positive="up")),
        ("k", None, {}),
    ]:
        f.createDimension(name, 3)
        if values:
            put(f, name, name, values, **attributes)
        put(f, "on_" + name, f"time {name} lat lon", V[:, None] + np.array([0, 10, 20])[:, None, None])
    put(f, "metres", "k", [20, 10, 0], units="m")
