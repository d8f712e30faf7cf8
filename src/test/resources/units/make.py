"""Writes a series in kelvin, whose third value is a logger's code, with each kind of metadata."""
import json

import pandas as pd
import pyarrow as pa
import pyarrow.feather as feather
import pyarrow.parquet as pq

frame = pd.DataFrame(
    {"time": pd.date_range("2020-01-01", periods=5), "y": [285.15, 285.3, -6999, 285.0, 285.6]}
)
plain = pa.Table.from_pandas(frame, preserve_index=False).replace_schema_metadata()
field = plain.cast(plain.schema.set(1, plain.field("y").with_metadata({"units": "K"})))
spark = {"type": "struct", "fields": [{"name": "y", "type": "double", "metadata": {"unit": "K"}}]}

pq.write_table(field, "field.parquet")
feather.write_feather(field, "field.feather")
pq.write_table(plain.replace_schema_metadata({"units": "K"}), "file.parquet")
pq.write_table(
    plain.replace_schema_metadata({"org.apache.spark.sql.parquet.row.metadata": json.dumps(spark)}),
    "spark.parquet",
)
series = frame.set_index("time").to_xarray()
series["y"].attrs["units"] = "K"
series.to_netcdf("series.nc", format="NETCDF3_CLASSIC", encoding={"time": {"dtype": "int32"}})
frame.attrs["units"] = {"y": "K"}
frame.to_parquet("attrs.parquet")
