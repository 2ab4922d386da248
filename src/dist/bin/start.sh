# shellcheck shell=sh
# Finds Java and starts topofm, for the launcher of the archive and that of a checkout.

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
# Its version, and its settings, which say what it found the processor to have.
if ! about_java=$("$java" -XX:+PrintFlagsFinal -version 2>&1); then
  echo "error: Java was not found, or does not start: $java. Fix: install Java 17 or newer, and set JAVA_HOME to its folder." >&2
  exit 1
fi
java_build=$(printf '%s\n' "$about_java" | sed -n -e '/^[a-z]* version "/p' -e '/(build /p')
java_version=${java_build#*\"}
java_version=${java_version%%\"*}
case ${java_version%%[!0-9]*} in
  [1-9] | 1[0-6])
    echo "error: topofm needs Java 17 or newer, and $java is $java_version. Fix: install a newer one, and set JAVA_HOME to its folder." >&2
    exit 1
    ;;
esac

# Git Bash and Cygwin start Windows' own Java, which has its own paths and separator.
system=$(uname)
case $system in
  MINGW* | MSYS* | CYGWIN*)
    separator=';'
    for_java() { cygpath -m "$1"; }
    ;;
  *)
    separator=:
    for_java() { printf '%s\n' "$1"; }
    ;;
esac

# Under the plain C locale, Java cannot open a file whose name has an accent.
case $system:${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in Linux:C | Linux:POSIX) export LC_ALL=C.UTF-8 ;; esac
# CUDA then numbers the GPUs as nvidia-smi does.
export CUDA_DEVICE_ORDER="${CUDA_DEVICE_ORDER:-PCI_BUS_ID}"
# cuDNN would otherwise round ND4J's float32 to ten bits.
export NVIDIA_TF32_OVERRIDE="${NVIDIA_TF32_OVERRIDE:-0}"

# archive_classes FOLDER sets archive to this Java's class-data archive of class_path, and makes it
# on first use. Java starts without one that is empty or does not fit, so a failure costs only time.
archive_classes() {
  archive=$1/classes-$(printf %s "$java_build$class_path" | cksum | tr -d ' ').jsa
  if [ -e "$archive" ] || [ ! -w "$1" ]; then return; fi
  if [ -t 2 ]; then echo "Preparing a faster start; this happens once." >&2; fi
  list=$archive.$$.list
  dump=$archive.$$
  {
    "$java" "@$options_file" -XX:TieredStopAtLevel=1 "-XX:DumpLoadedClassList=$(for_java "$list")" -cp "$class_path" org.topofm.cli.Rehearsal &&
      "$java" "@$options_file" -Xshare:dump "-XX:SharedClassListFile=$(for_java "$list")" "-XX:SharedArchiveFile=$(for_java "$dump")" -cp "$class_path" &&
      mv -f "$dump" "$archive" || touch "$archive" || true
  } >/dev/null 2>&1 </dev/null
  rm -f "$list" "$dump"
}

# start_java MAIN_CLASS [ARGUMENT...] needs options_file, class_path and archive.
start_java() {
  terminal=false
  if [ -t 2 ]; then terminal=true; fi
  shared=-Xshare:auto
  if [ -s "$archive" ]; then shared=-XX:SharedArchiveFile=$(for_java "$archive"); fi
  # shellcheck disable=SC2086
  exec "$java" "@$options_file" "$shared" -Dtopofm.terminal=$terminal ${TOPOFM_JAVA_OPTS:-} \
    -cp "$class_path${TOPOFM_CLASSPATH:+$separator$TOPOFM_CLASSPATH}" "$@"
}
