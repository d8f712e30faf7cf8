# shellcheck shell=bash
# Sourced by the scripts beside it: where things are, and how to bring the jar up to date.

root=$(CDPATH='' cd -P "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# An unpacked archive has its jars in lib, and nothing to build.
packed=
[[ -f $root/lib/spindrift.jar ]] && packed=yes
jar=$root/target/spindrift.jar
[[ $packed ]] && jar=$root/lib/spindrift.jar
archive=$root/target/spindrift.jsa
stamp=$root/target/archive.stamp
java=${JAVA_HOME:+$JAVA_HOME/bin/}java

jvm=("@$root/submit/java-options" "@$root/submit/java-tuning")

fail() {
  echo "spindrift: $1" >&2
  exit "${2:-1}"
}

spark_jars() {
  if [[ $packed ]]; then
    local IFS=: jars=("$root"/lib/spark/*.jar)
    echo "${jars[*]}"
  else
    printf %s "$(< "$root/target/spark.classpath")"
  fi
}

class_path() {
  echo "$jar:$(spark_jars)"
}

absolute() {
  if [[ -d $1 ]]; then
    (CDPATH='' cd -P "$1" && pwd)
  else
    echo "$(absolute "$(dirname "$1")")/$(basename "$1")"
  fi
}

# Compiles the tests and prints their class path, unless TEST_CLASSPATH gives one.
test_class_path() {
  if [[ -n ${TEST_CLASSPATH:-} ]]; then
    echo "$TEST_CLASSPATH"
    return
  fi
  (cd "$root" && mvn -q test-compile dependency:build-classpath -Dmdep.outputFile=target/test.classpath) >&2 ||
    fail "the tests did not compile"
  echo "$root/target/test-classes:$root/target/classes:$(< "$root/target/test.classpath")"
}

is_stale() {
  [[ $packed ]] && return 1
  [[ ! -f $jar || ! -s $root/target/spark.classpath ]] ||
    [[ -n $(find "$root/pom.xml" "$root/src/main" -newer "$jar" -print -quit) ]]
}

lacks_archive() {
  [[ -w $root/target || (! -e $root/target && -w $root) ]] &&
    [[ ! $stamp -nt $jar || $(command -v "$java") -nt $stamp || $(< "$stamp") != "$java" ]]
}

build() {
  command -v mvn > /dev/null || fail "building needs Maven, and mvn is not on the PATH"
  echo "Building Spindrift (a first build also fetches Spark)..." >&2
  if ! (cd "$root" && mvn -Dquick package) > "$root/target/build.log" 2>&1 < /dev/null; then
    rm -f "$jar"
    tail -n 30 "$root/target/build.log" >&2
    fail "the build failed; it needs a JDK of version 17 or later, and its log is $root/target/build.log"
  fi
}

list_classes() {
  rm -rf "$root/target/training"
  SPARK_LOCAL_IP=127.0.0.1 "$java" "${jvm[@]}" "-XX:DumpLoadedClassList=$archive.$1" -cp "$(class_path)" \
    org.spindrift.cli.Main run "$2" --out "$root/target/training"
}

# Class-data sharing: two tiny runs record the classes that runs load, which halves the start-up.
# A run works without the archive, so a failure here is no error.
make_archive() {
  rm -f "$archive"
  {
    list_classes twin "$root/submit/training.conf" && list_classes file "$root/conf/nile.conf" &&
      # Merge the lists. Their class ids would clash, so drop the ids and the classes of custom loaders,
      # which alone need them.
      awk '!/ source: / { sub(/ id: [0-9]+$/, ""); if (!seen[$0]++) print }' "$archive".{twin,file} > "$archive.list" &&
      "$java" "${jvm[@]}" -Xshare:dump "-XX:SharedClassListFile=$archive.list" \
        "-XX:SharedArchiveFile=$archive.new" -cp "$(class_path)" &&
      mv "$archive.new" "$archive"
  } > /dev/null 2>&1 < /dev/null
  rm -rf "$root/target/training" "$archive".{new,list,twin,file}
  echo "$java" > "$stamp"
}

# kill -0 fails for another user's process, and ps may not be installed, so try both.
is_alive() {
  kill -0 "$1" 2> /dev/null || ps -p "$1" > /dev/null 2>&1
}

# The lock is a symbolic link to its holder's process id, so a lock left by a killed build is detected.
build_if_stale() {
  command -v "$java" > /dev/null || fail "Java is missing; install a JDK of version 17 or later"
  local lock=$root/target/build.lock holder refusals=0
  is_stale || lacks_archive || [[ -L $lock && -w $root/target ]] || return 0
  mkdir -p "$root/target" 2> /dev/null || true
  [[ -w $root/target ]] || fail "cannot build in $root/target; make it writable"
  until ln -s "$$" "$lock" 2> /dev/null; do
    if holder=$(readlink "$lock") && is_alive "$holder"; then
      sleep 1
    elif ((++refusals < 5)); then
      [[ -z $holder ]] || rm -f "$lock"
    else
      is_stale || return 0
      fail "cannot make the link $lock; is the disk full, or one that has no symbolic links?"
    fi
  done
  # shellcheck disable=SC2064
  trap "rm -f $(printf %q "$lock")" EXIT
  if is_stale; then build; fi
  if lacks_archive; then make_archive || true; fi
  rm -f "$lock"
  trap - EXIT
}
