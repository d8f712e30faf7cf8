#!/usr/bin/env bash
# Submits to Kubernetes: IMAGE=… JAR=… kubernetes.sh k8s://https://HOST:PORT FILE.conf DIR [OPTION]...
# IMAGE is any Spark 3.5 or 4 image with Java 17 or later. JAR, FILE.conf and DIR are Hadoop URIs.
set -euo pipefail

exec "$SPARK_HOME/bin/spark-submit" \
  --master "$1" \
  --deploy-mode cluster \
  --name spindrift \
  --class org.spindrift.cli.Main \
  --driver-memory 1g \
  --executor-cores 4 \
  --executor-memory "${EXECUTOR_MEMORY:-8g}" \
  --conf "spark.executor.instances=${EXECUTORS:-8}" \
  --conf "spark.executor.extraJavaOptions=-XX:+UseParallelGC --add-exports=java.base/jdk.internal.module=ALL-UNNAMED" \
  --conf "spark.kubernetes.container.image=$IMAGE" \
  --conf "spark.kubernetes.authenticate.driver.serviceAccountName=${SERVICE_ACCOUNT:-spark}" \
  "$JAR" run "$2" --out "$3" "${@:4}"
