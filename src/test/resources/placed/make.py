"""Writes a small state across the date line, and observations of one linear field in each layout."""
import netCDF4
import numpy as np
import pandas as pd

NORTH, EAST = {"units": "degrees_north"}, {"units": "degrees_east"}
HOURS, DOWN = {"units": "hours since 2020-01-10"}, {"units": "m", "positive": "down"}
FILL = -999


def field(lat, lon, depth=0):
    return 10 + 2 * (lat - 10) + 3 * ((lon - 178) % 360) - 0.01 * depth


def write(name, feature=None, **variables):
    """Each variable is its dimensions, its values and its attributes."""
    with netCDF4.Dataset(name + ".nc", "w", format="NETCDF3_CLASSIC") as file:
        if feature:
            file.featureType = feature
        for key, (dimensions, values, attributes) in variables.items():
            for dimension, length in zip(dimensions.split(), np.shape(values)):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, length)
            fill = FILL if key in ("temp", "t") else None
            variable = file.createVariable(key, "f8", dimensions.split(), fill_value=fill)
            variable[:] = values
            variable.setncatts(attributes)


depth, lat, lon = np.array([0, 100, 200.0]), np.arange(10, 14.0), np.arange(178, 183.0)
temp = field(lat[:, None], lon, depth[:, None, None])
temp[:, 3, 4] = FILL
write("state", depth=("depth", depth, DOWN), lat=("lat", lat, NORTH), lon=("lon", lon, EAST),
      temp=("depth lat lon", temp, {"units": "degC"}))

lat, lon = np.array([10.5, 11.25, 12]), np.array([179.5, -179.75, -179])
write("track", "trajectory", time=("obs", [0, 1, 2], HOURS), lat=("obs", lat, NORTH), lon=("obs", lon, EAST),
      t=("obs", field(lat, lon) + 273.15, {"units": "K", "coordinates": "time lat lon"}))

lat, lon = np.array([10.5, 11.5]), np.array([178.5, 180.5])
depth, parent = np.array([10, 50, 150, 20, 120.0]), [0, 0, 0, 1, 1]
write("profiles", "profile", time=("profile", [0, 5], HOURS), lat=("profile", lat, NORTH), lon=("profile", lon, EAST),
      id=("profile", [7, 8], {"cf_role": "profile_id"}), count=("profile", [3, 2], {"sample_dimension": "obs"}),
      z=("obs", -depth / 1000, {"units": "km", "positive": "up", "axis": "Z"}),
      t=("obs", field(lat[parent], lon[parent], depth), {"coordinates": "time lat lon z"}))

stations = dict(time=("time", [0, 1, 2], HOURS), lat=("station", lat, NORTH), lon=("station", lon, EAST))
series = np.repeat(field(lat, lon)[:, None], 3, 1)
write("stations", "timeSeries", **stations, t=("station time", series, {"coordinates": "lat lon"}))
write("bands", "timeSeries", **stations, t=("band station time", [series, series], {"coordinates": "lat lon"}))
pd.DataFrame({"time": pd.to_datetime(["2020-01-10"] * 2), "lat": lat, "lon": lon, "t": field(lat, lon)}).to_parquet("rows.parquet")

line, pixel = np.arange(3)[:, None], np.arange(2)
lat, lon = 10.2 + 0.5 * line + 0.1 * pixel, 179 + 0.1 * line + 0.7 * pixel
write("swath", time=("line", [0, 1, 2], HOURS), lat=("line pixel", lat, NORTH), lon=("line pixel", lon, EAST),
      t=("line pixel", field(lat, lon), {"coordinates": "time lat lon"}))

depth, lat, lon = np.array([30, 130.0]), np.array([10.3, 11.9]), np.array([178.2, 179.4, 180.6])
frames = np.stack([field(lat[:, None], lon, depth[:, None, None])] * 2)
frames[1, 0, 0, 0] = FILL
write("product", time=("time", [0, 24], HOURS), depth=("depth", depth, DOWN), lat=("lat", lat, NORTH),
      lon=("lon", lon, EAST), t=("time depth lat lon", frames, {}))
