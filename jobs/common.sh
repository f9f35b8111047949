# shellcheck shell=bash
# Sourced by the launchers, after they set `home`: finds Java, and builds the jar if it must.

fail() {
  echo "Error: $*" >&2
  exit 1
}

# Prints the Java to run.
find_java() {
  echo "${JAVA_HOME:+$JAVA_HOME/bin/}java"
}

# Whether the jar is missing or older than its sources.
stale() {
  [[ ! -f $lib/dealsmith.jar || ! -d $lib/jars ]] ||
    [[ -n $(find "${home:?}/pom.xml" "$home"/src/main/{java,resources} -newer "$lib/dealsmith.jar" -print -quit) ]]
}

build() {
  command -v mvn >/dev/null || fail "Dealsmith has to be built, and mvn is not on the PATH. Install Maven."
  echo "Building Dealsmith (the first time, this downloads Spark)..." >&2
  (cd "$home" && mvn -B -q -Dquick -Dmaven.test.skip package) >"$lib/build.log" 2>&1 </dev/null || {
    tail -n 30 "$lib/build.log" >&2
    fail "The build failed. Its log is $lib/build.log."
  }
}

# Runs the second command if the first says so. Launchers take turns, where flock is there to let them.
renew() {
  if "$1"; then
    mkdir -p "$lib"
    (
      if command -v flock >/dev/null; then flock 9; fi
      if "$1"; then "$2"; fi
    ) 9>"$lib/build.lock" || exit 1
  fi
}

# A checkout has its jars in target/; the archive has them in lib/, and nothing to build.
if [[ -f ${home:?}/pom.xml ]]; then
  lib=$home/target
  renew stale build
else
  lib=$home/lib
fi
