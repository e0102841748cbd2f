"""Prints what Spark makes of each file: its row count and the sums of some columns, or the error. The jobs come as JSON."""

import json
import sys

from pyspark.sql import SparkSession

source, jobs = sys.argv[1], json.loads(sys.argv[2])
spark = (
    SparkSession.builder.master("local[2]")
    .config("spark.driver.host", "127.0.0.1")
    .config("spark.driver.bindAddress", "127.0.0.1")
    .config("spark.ui.enabled", "false")
    .config("spark.sql.shuffle.partitions", "1")
    .getOrCreate()
)
spark.sparkContext.addPyFile(source)
from byteplan_source import Byteplan

spark.dataSource.register(Byteplan)


def result_of(job):
    try:
        frame = spark.read.format("byteplan").options(**job["options"]).load(job["path"])
        sums = [f"cast(sum({column}) as string)" for column in job["sums"]]
        marked = frame.selectExpr("*", "spark_partition_id() as _part")
        return list(marked.selectExpr("count(*)", "count(distinct _part)", *sums).first())
    except Exception as error:
        return str(error)


print(json.dumps([result_of(job) for job in jobs]))
