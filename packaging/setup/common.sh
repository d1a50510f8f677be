# shellcheck shell=bash
# What the scripts behind ./run share.

fail() {
  echo "run: $*" >&2
  exit 4
}

# processors [ROOT] prints how many processors this process may use, within the quota of its control groups. ROOT is
# where the folders proc and sys are.
# shellcheck disable=SC2120
processors() {
  local count controllers path folder time period
  count=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
  [ -r "${1:-}/proc/self/cgroup" ] || { echo "$count" && return; }
  while IFS=: read -r _ controllers path; do
    case ,$controllers, in ,, | *,cpu,*) ;; *) continue ;; esac
    path=${path%/}/
    while [ "${path%/*}" != "$path" ]; do # Every group above limits it too.
      path=${path%/*}
      folder=${1:-}/sys/fs/cgroup/$controllers$path time='' period=''
      if [ -r "$folder/cpu.max" ]; then
        read -r time period <"$folder/cpu.max" || true
      elif [ -r "$folder/cpu.cfs_quota_us" ]; then
        time=$(<"$folder/cpu.cfs_quota_us") period=$(<"$folder/cpu.cfs_period_us")
      fi
      if [[ $time =~ ^[1-9][0-9]*$ ]] && [ $(((time + period - 1) / period)) -lt "$count" ]; then
        count=$(((time + period - 1) / period))
      fi
    done
  done <"${1:-}/proc/self/cgroup"
  echo "$count"
}

# start_job COMMAND ... starts it in a process group of its own, and sets $job. A terminal's Ctrl-C does not reach it,
# so the caller's trap decides what it gets.
start_job() {
  set -m
  "$@" <&0 &
  job=$!
  set +m
}

# Returns the job's exit code. A trap that returns does not end the wait.
wait_for_job() {
  local status=0
  until wait "$job" 2>/dev/null || { status=$? && ! kill -0 "$job" 2>/dev/null; }; do status=0; done
  return "$status"
}
