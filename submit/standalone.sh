#!/usr/bin/env bash
# Submits to a standalone cluster: standalone.sh spark://HOST:7077 FILE.conf DIR [OPTION]...
# DIR must be a Hadoop URI, or a folder that every machine mounts at the same path. With
# DEPLOY_MODE=cluster the driver runs on a worker, which must then see FILE.conf and the jar too.
set -euo pipefail

exec "$SPARK_HOME/bin/spark-submit" \
  --master "$1" \
  --deploy-mode "${DEPLOY_MODE:-client}" \
  --driver-memory 1g \
  --executor-memory "${EXECUTOR_MEMORY:-2g}" \
  --conf "spark.executor.extraJavaOptions=-XX:+UseParallelGC --add-exports=java.base/jdk.internal.module=ALL-UNNAMED" \
  "${JAR:-$(cd "$(dirname "$0")/.." && pwd)/target/spindrift.jar}" run "$2" --out "$3" "${@:4}"
