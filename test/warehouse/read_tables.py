"""Prints the rows that pyarrow and DuckDB read from NAME.arrow and NAME.parquet, for each NAME. A value is tagged with its type."""

import decimal
import json
import math
import sys

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

NANOS = {"s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}


def tagged(scalar):
    kind = scalar.type
    if not scalar.is_valid:
        return None
    if pa.types.is_struct(kind):
        return {"struct": [[field.name, tagged(scalar[i])] for i, field in enumerate(kind)]}
    if pa.types.is_list(kind):
        return {"list": [tagged(item) for item in scalar.values]}
    if pa.types.is_timestamp(kind):
        return {"nanos": str(scalar.value * NANOS[kind.unit])}
    if pa.types.is_date32(kind):
        return {"day": scalar.value}
    value = scalar.as_py()
    if isinstance(value, bool):
        return {"boolean": value}
    if isinstance(value, (int, decimal.Decimal)):
        return {"exact": format(decimal.Decimal(value), "f")}
    if isinstance(value, float):
        return {"float": repr(value) if math.isfinite(value) else json.dumps(value)}
    return {"bytes": value.hex()} if isinstance(value, bytes) else {"text": value}


def rows_of(table):
    table.validate(full=True)
    return [tagged(row) for row in table.to_struct_array()] if table.num_rows else []


def readings_of(name):
    with open(f"{name}.arrow", "rb") as file:
        stream = pa.ipc.open_stream(file.read()).read_all()
    return {
        "pyarrow, Arrow": rows_of(stream),
        "pyarrow, Parquet": rows_of(pq.read_table(f"{name}.parquet")),
        "DuckDB, Arrow": rows_of(duckdb.from_arrow(stream).to_arrow_table()),
        "DuckDB, Parquet": rows_of(duckdb.read_parquet(f"{name}.parquet").to_arrow_table()),
    }


print(json.dumps([readings_of(name) for name in sys.argv[1:]]))
