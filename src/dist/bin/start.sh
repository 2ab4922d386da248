# shellcheck shell=sh
# Finds Java and starts topofm, for the launcher of the archive and that of a checkout.

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
# Its version, and its settings, which say what it found the processor to have.
if ! about_java=$("$java" -XX:+PrintFlagsFinal -version 2>&1); then
  echo "error: Java was not found, or does not start: $java. Fix: install Java 17 or newer, and set JAVA_HOME to its folder." >&2
  exit 1
fi
java_version=$(printf '%s\n' "$about_java" | sed -n 's/^[a-z]* version "\([^"]*\)".*/\1/p')
case ${java_version%%[!0-9]*} in
  [1-9] | 1[0-6])
    echo "error: topofm needs Java 17 or newer, and $java is $java_version. Fix: install a newer one, and set JAVA_HOME to its folder." >&2
    exit 1
    ;;
esac

# Git Bash and Cygwin start Windows' own Java, which has its own paths and separator.
case $(uname) in
  MINGW* | MSYS* | CYGWIN*)
    separator=';'
    for_java() { cygpath -m "$1"; }
    ;;
  *)
    separator=:
    for_java() { printf '%s\n' "$1"; }
    ;;
esac

# start_java MAIN_CLASS OPTIONS_FILE CLASS_PATH [ARGUMENT...]
start_java() {
  main_class=$1
  options_file=$(for_java "$2")
  class_path=$3${TOPOFM_CLASSPATH:+$separator$TOPOFM_CLASSPATH}
  shift 3
  # Under the plain C locale, Java cannot open a file whose name has an accent.
  case $(uname):${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in Linux:C | Linux:POSIX) export LC_ALL=C.UTF-8 ;; esac
  # CUDA then numbers the GPUs as nvidia-smi does.
  export CUDA_DEVICE_ORDER="${CUDA_DEVICE_ORDER:-PCI_BUS_ID}"
  # cuDNN would otherwise round ND4J's float32 to ten bits.
  export NVIDIA_TF32_OVERRIDE="${NVIDIA_TF32_OVERRIDE:-0}"
  terminal=false
  if [ -t 2 ]; then terminal=true; fi
  # shellcheck disable=SC2086
  exec "$java" "@$options_file" -Dtopofm.terminal=$terminal ${TOPOFM_JAVA_OPTS:-} -cp "$class_path" "$main_class" "$@"
}
