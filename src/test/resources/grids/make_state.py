"""Writes state.nc, a state of several variables, and state.csv, SciPy's interpolation of its temp."""
import numpy as np
from netCDF4 import Dataset
from scipy.interpolate import RegularGridInterpolator

rng = np.random.default_rng(1)
axes = {
    "number": ([0, 1], "1"),
    "time": ([9], "days since 2020-01-01"),
    "depth": ([0, 10, 50], "m"),
    "z": ([-3000, -1000], "cm"),
    "plev": ([1000, 500], "hPa"),
    "lat": ([3, 1.5, 1], "degrees_north"),
    "lon": ([178, 179.5, -179, -178.5], "degrees_east"),
    "lon_u": ([178.5, 180, -178.75, -178], "degrees_east"),
}
with Dataset("state.nc", "w", format="NETCDF3_CLASSIC") as file:
    for name, (values, units) in axes.items():
        file.createDimension(name, len(values))
        file.createVariable(name, "d", (name,))[:] = values
        file[name].units = units

    def add(name, units, *dimensions):
        variable = file.createVariable(name, "d", dimensions, fill_value=-999)
        variable.units = units
        variable[:] = rng.normal(size=variable.shape)
        return variable

    temp = add("temp", "degC", "time", "number", "depth", "lat", "lon")
    add("oxygen", "mmol m-3", "z", "lat", "lon")[0, :, 0] = -999
    add("ssh", "m", "time", "lat", "lon")[0, 0, 0] = -999
    add("air", "K", "plev", "lat", "lon")
    add("u", "m s-1", "depth", "lat", "lon_u")
    add("empty", "1", "lat", "lon")[:] = -999
    add("feet", "ft", "lat", "lon")[:] = 10
    wet = add("wet", "1", "depth", "lat", "lon")
    wet[:] = 1
    wet[:, 2, 3] = wet[2, 2, 2] = 0
    scipy = RegularGridInterpolator((axes["depth"][0], axes["lat"][0], np.mod(axes["lon"][0], 360)), temp[0, 0].data)

points = np.round(rng.uniform((0, 1, 178), (50, 3, 181.5), (20, 3)), 3)
np.savetxt("state.csv", np.column_stack([points, scipy(points)]), fmt="%.3f,%.3f,%.3f,%.15f")
