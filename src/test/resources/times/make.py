"""Writes the files of this folder. Needs netCDF4 and pyarrow."""
import datetime

import netCDF4
import pyarrow as pa
import pyarrow.parquet as pq


def series(name, units, calendar, times):
    with netCDF4.Dataset(name, "w", format="NETCDF3_CLASSIC") as file:
        file.createDimension("time", len(times))
        time = file.createVariable("time", "f8", "time")
        time.units = units
        time.calendar = calendar
        time[:] = times
        file.createVariable("y", "f8", "time")[:] = range(len(times))


series("noleap-days.nc", "days since 2020-02-26", "noleap", [0, 1, 2])
series("noleap-months.nc", "days since 0000-01-01", "noleap", [737315.5, 737345, 737374.5])
series("360-days.nc", "days since 2021-02-28 12:00", "360_day", [0, 1, 2, 3])
series("none.nc", "hours since 1-7-15", "none", [0, 12, 36])

hours = [0, 12, 36]
columns = {unit: pa.array([datetime.timedelta(hours=h) for h in hours], pa.duration(unit))
           for unit in ["s", "ms", "us", "ns"]}
columns["date"] = [datetime.date(2021, 3, 1 + h // 24) for h in hours]
columns["clock"] = [datetime.time(h % 24) for h in hours]
columns["y"] = [0.0, 1.0, 2.0]
pq.write_table(pa.table(columns), "durations.parquet")
