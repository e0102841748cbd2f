"""A data source for PySpark 4: each partition runs `byteplan decode --part K/N --format arrow`.

    spark.dataSource.register(Byteplan)
    spark.read.format("byteplan").options(layout="accounts.cpy", charset="ibm037").load("accounts.dat")

An option is the flag of that name, and True is a flag without a value. These three are the source's own:
`partitions` (one for each 128 MB), `command` ("byteplan"), and `flags`, for those that are repeated.
"""

import os
import shlex
import subprocess
import tempfile

import pyarrow as pa
from pyspark.sql.datasource import DataSource, DataSourceReader, InputPartition
from pyspark.sql.pandas.types import from_arrow_schema, to_arrow_schema

OWN_OPTIONS = ("path", "partitions", "command", "flags")
PARTITION_BYTES = 128 << 20


def command_of(options, path, *more):
    flags = [f"--{name}" if value == "true" else f"--{name}={value}"
             for name, value in options.items() if name not in OWN_OPTIONS and value != "false"]
    return [*shlex.split(options.get("command", "byteplan")), "decode", *flags,
            *shlex.split(options.get("flags", "")), "--format=arrow", *more, "--", path]


def for_spark(field):
    """Spark has no unsigned integers."""
    kind = field.type
    if pa.types.is_struct(kind):
        return field.with_type(pa.struct([for_spark(inner) for inner in kind]))
    if pa.types.is_list(kind):
        return field.with_type(pa.list_(for_spark(kind.value_field)))
    return field.with_type(pa.decimal128(20)) if pa.types.is_uint64(kind) else field


class Byteplan(DataSource):
    @classmethod
    def name(cls):
        return "byteplan"

    def schema(self):
        done = subprocess.run(command_of(self.options, os.devnull), capture_output=True)
        if done.returncode != 0:
            raise ValueError(done.stderr.decode())
        fields = [for_spark(field) for field in pa.ipc.open_stream(done.stdout).schema]
        return from_arrow_schema(pa.schema(fields), prefer_timestamp_ntz=True)

    def reader(self, schema):
        return PartReader(dict(self.options), schema)


class PartReader(DataSourceReader):
    def __init__(self, options, schema):
        self.options = options
        self.schema = schema

    def partitions(self):
        count = int(self.options.get("partitions", 1 + os.path.getsize(self.options["path"]) // PARTITION_BYTES))
        return [InputPartition(f"{number}/{count}") for number in range(1, count + 1)]

    def read(self, partition):
        schema = to_arrow_schema(self.schema)
        command = command_of(self.options, self.options["path"], f"--part={partition.value}")
        with tempfile.TemporaryFile() as errors, subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors) as run:
            if run.stdout.peek(1):
                for batch in pa.ipc.open_stream(run.stdout):
                    yield batch.cast(schema)
            # A stream that bad data has ended early looks whole, so the exit code decides.
            if run.wait() != 0:
                errors.seek(0)
                raise RuntimeError(errors.read(1 << 16).decode(errors="replace"))
