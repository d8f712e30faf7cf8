#!/usr/bin/env bash
# Submits to YARN in cluster mode: yarn.sh hdfs:///…/FILE.conf hdfs:///…/DIR [OPTION]...
# With --resume, a second attempt of the application goes on where the first one stopped.
set -euo pipefail

exec "$SPARK_HOME/bin/spark-submit" \
  --master yarn \
  --deploy-mode cluster \
  --driver-memory 1g \
  --num-executors "${EXECUTORS:-8}" \
  --executor-cores 4 \
  --executor-memory "${EXECUTOR_MEMORY:-8g}" \
  --conf "spark.executor.extraJavaOptions=-XX:+UseParallelGC --add-exports=java.base/jdk.internal.module=ALL-UNNAMED" \
  "${JAR:-$(cd "$(dirname "$0")/.." && pwd)/target/spindrift.jar}" run "$1" --out "$2" --resume "${@:3}"
