"""Writes the same small table as pyarrow, pandas, Polars and DuckDB save it. Run it in this folder."""

from decimal import Decimal

import duckdb
import polars
import pyarrow as pa
import pyarrow.parquet

table = pa.table(
    {
        "label": ["a name of more than twelve bytes", None, "Zürich"],
        "site": pa.array(["north", "south", "north"]).dictionary_encode(),
        "price": [0.1, None, -2.5],
        "share": pa.array([0.5, 0.25, 1], pa.float32()),
        "year": pa.array([2030, 2040, 4_000_000_000], pa.uint32()),
        "count": [-1, 0, 7],
        "fee": pa.array([Decimal("1.10"), Decimal("-0.07"), None], pa.decimal128(9, 2)),
        "open": [True, False, None],
        "notes": [[1], [], [2, 3]],
    }
)
pyarrow.parquet.write_table(table, "pyarrow.parquet", row_group_size=2)
pyarrow.parquet.write_table(table, "pages-v2.parquet", data_page_version="2.0", compression="gzip", use_dictionary=False)
table.to_pandas().set_axis([5, 3, 9]).to_parquet("pandas.parquet")
with pa.ipc.new_file("pyarrow.feather", table.schema, options=pa.ipc.IpcWriteOptions(compression="lz4")) as file:
    file.write_table(table, max_chunksize=2)
with pa.ipc.new_stream("pyarrow.arrows", table.schema) as stream:
    stream.write_table(table, max_chunksize=2)
frame = polars.DataFrame(table)
frame.write_parquet("polars.parquet")
frame.write_ipc("polars.arrow")
duckdb.from_arrow(table).write_parquet("duckdb.parquet")
