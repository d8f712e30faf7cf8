"""Writes one ensemble of three members in many storages, by the netCDF C library, for StateFileTest."""
from pathlib import Path

import numpy as np
from netCDF4 import Dataset

AXES = {"time": [9, 10], "member": [1, 2, 3], "depth": [0, 10, 50], "lat": [50, 51, 52, 53, 54], "lon": [0, 60, 120, 180, 240, 300]}
UNITS = {"time": "days since 2020-01-01", "member": "1", "depth": "m", "lat": "degrees_north", "lon": "degrees_east"}
USUAL = ("member", "depth", "lat", "lon")


def write(name, form, order=USUAL, kind="f4", falling=(), unlimited="", repeats=False, attributes=None, **storage):
    index = {axis: np.arange(len(AXES[axis]) + (repeats and axis == "lon"))[::-1 if axis in falling else 1] for axis in order}
    with Dataset(Path(__file__).with_name(name + ".nc"), "w", format=form) as file:
        file.title = "Members"
        for axis in order:
            file.createDimension(axis, None if axis == unlimited else len(index[axis]))
            coordinate = file.createVariable(axis, "f8", (axis,))
            coordinate[:], coordinate.units = np.array(AXES[axis] + [360])[index[axis]], UNITS[axis]
        for variable, dimensions in (("temp", order), ("other", order), ("ssh", tuple(d for d in order if d != "depth"))):
            at = dict(zip(dimensions, np.meshgrid(*(index[d] for d in dimensions), indexing="ij")))
            level, row, column = at.get("depth", 0), at["lat"], at["lon"] % 6
            values = 10 * (variable != "ssh") + at["member"] + level / 2 + row / 4 + column / 32 + 5 * (1 - at.get("time", 1))
            dry = (column <= level) | ((level == 1) & (row == 2) & (column == 5))
            own = dict(storage)
            if "chunksizes" in own:
                own["chunksizes"] = [own["chunksizes"][order.index(d)] for d in dimensions]
            array = file.createVariable(variable, kind, dimensions, fill_value=-999, **own)
            array.setncatts({"units": "m" if variable == "ssh" else "degC", **(attributes or {})})
            array[:] = np.ma.array(values, mask=dry)


PACKED = {"scale_factor": 1 / 64, "add_offset": 20.0}
write("plain", "NETCDF3_CLASSIC")
write("records", "NETCDF3_64BIT_OFFSET", kind="i2", falling=("lat", "depth"), unlimited="member", attributes=PACKED)
write("transposed", "NETCDF3_64BIT_DATA", order=USUAL[::-1], kind="f8", falling=("lon",))
write("repeating", "NETCDF3_CLASSIC", repeats=True, attributes={"valid_range": np.float32([-50, 50])})
write("contiguous", "NETCDF4", order=("time",) + USUAL, kind=">f4", endian="big", contiguous=True)
write("chunked", "NETCDF4", order=("time",) + USUAL, unlimited="time", chunksizes=(2, 2, 2, 3, 4))
write("deflated", "NETCDF4", kind="f8", falling=("lat",), zlib=True, shuffle=True, fletcher32=True, chunksizes=(1, 1, 2, 2))
write("packed", "NETCDF4_CLASSIC", kind="i2", attributes=PACKED, zlib=True, shuffle=True, fletcher32=True, chunksizes=(3, 3, 5, 5))
