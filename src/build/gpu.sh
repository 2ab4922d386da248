# Part of ./topofm. It decides whether a command needs a CUDA build, which is gigabytes to fetch.
# Gpu.java and DeviceChoice.java hold the same rules, and explain a refusal.

# The value of the flag $1 among the other arguments, or nothing.
flag_value() {
  local flag=$1 previous='' value='' argument
  shift
  for argument in "$@"; do
    [ "$previous" = "$flag" ] && value=$argument
    case $argument in "$flag"=*) value=${argument#*=} ;; esac
    previous=$argument
  done
  echo "$value"
}

# Whether a config among the arguments has deep blocks. 'train' alone fits only the first pipeline.
config_is_deep() {
  local argument file pipelines=1000000
  [ "$1" = train ] && [ -z "$(flag_value --pipeline "$@")" ] && pipelines=1
  for argument in "${@:2}"; do
    for file in "$argument" "$root/training-configs/$argument.yaml"; do
      [ -f "$file" ] && [ "$argument" != "$(flag_value --weights "$@")" ] || continue
      head -c 1000000 "$file" | tr -d '\0' | awk -v most=$pipelines '
        { sub(/(^|[ \t])#.*/, "") }
        /^"?pipelines"?:/ { inside = 1 }
        inside && /^ *- / { depth = index($0, "-"); if (!first) first = depth; if (depth == first) count++ }
        inside && count <= most && /(^|[^-a-z])deep([^-a-z]|$)/ { deep = 1 }
        END { exit !deep }' && return 0
    done
  done
  return 1
}

bundle_is_deep() {
  local argument
  for argument in "${@:2}"; do
    [ -f "$argument" ] && [ "$(unzip -p "$argument" bundle.json 2>/dev/null | grep -c '"networks" : \[ {')" != 0 ] && return 0
  done
  return 1
}

runs_network() {
  local argument
  for argument in "$@"; do
    case $argument in -h | --help | -V | --version) return 1 ;; esac
  done
  case ${1:-} in
    embed | finetune | demo) ;;
    run | train | benchmark) config_is_deep "$@" ;;
    predict) bundle_is_deep "$@" ;;
    doctor) [ -n "$(flag_value --device "$@")" ] ;;
    *) return 1 ;;
  esac
}

# A line for each GPU that CUDA_VISIBLE_DEVICES allows: its index, and its capability times ten.
visible_gpus() {
  { nvidia-smi --query-gpu=index,uuid,name,compute_cap --format=csv,noheader ||
    nvidia-smi --query-gpu=index,uuid,name --format=csv,noheader || true; } 2>/dev/null | tr -d '\r' |
    awk -F' *, *' -v allowed="${CUDA_VISIBLE_DEVICES-all}" '
      NF >= 3 { n++; at[n] = $1; uuid[n] = $2; tenths[n] = $NF ~ /^[0-9]+\.[0-9]/ ? $NF : "unknown"; sub(/\./, "", tenths[n]) }
      END {
        count = split(allowed, ids, / *, */)
        for (i = 1; i <= count; i++) for (g = 1; g <= n; g++)
          if (allowed == "all" || at[g] == ids[i] || index(uuid[g], ids[i]) == 1) print at[g], tenths[g]
      }'
}

# Sets gpu_profile to a Maven profile or to nothing, and arguments to those that Java should get.
choose_gpu() {
  gpu_profile=''
  arguments=("$@")
  local device engine precision shard index tenths number=-1 usable=()
  device=$(flag_value --device "$@")
  engine=$(flag_value --engine "$@")
  precision=$(flag_value --precision "$@")
  case ${precision:-float32}:${engine:-dl4j}:${device:=auto} in
    float32:dl4j:auto | float32:dl4j:cuda* | float32:onnxruntime:cuda*) ;;
    *) return 0 ;;
  esac
  command -v nvidia-smi >/dev/null && [ "$(uname -m)" = x86_64 ] && runs_network "$@" || return 0

  while read -r index tenths; do
    number=$((number + 1))
    case $device in auto | cuda | "cuda:$number") ;; *) continue ;; esac
    if [ "$engine" = onnxruntime ]; then
      usable+=("$index")
    elif [ "$tenths" = unknown ]; then
      [ "$device" = auto ] || usable+=("$index")
    elif [ "$tenths" -ge 37 ] && [ "$tenths" -le 89 ]; then
      usable+=("$index")
    fi
  done < <(visible_gpus)
  [ ${#usable[@]} -gt 0 ] || return 0

  # The process sees one GPU, which is then its number 0. Shards take the usable ones in turn.
  shard=$(flag_value --shard "$@")
  case $shard in [1-9]*/*) shard=${shard%%[!0-9]*} ;; *) shard=1 ;; esac
  export CUDA_VISIBLE_DEVICES=${usable[$(((shard - 1) % ${#usable[@]}))]} CUDA_DEVICE_ORDER=PCI_BUS_ID
  for index in "${!arguments[@]}"; do
    case ${arguments[index]} in
      cuda:*) [ "${arguments[index]}" != "$device" ] || arguments[index]=cuda ;;
      --device=cuda:*) arguments[index]=--device=cuda ;;
    esac
  done
  if [ "$engine" = onnxruntime ]; then gpu_profile=onnxruntime-gpu; else gpu_profile=cuda; fi
}
