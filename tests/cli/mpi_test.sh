# A proof on two and three processes. It needs MPI, so .ci/run calls it and ./run test does not.
source "$(dirname "$0")/../packaging/common.sh"
export CUTDENSITY_BUILD_DIR=$build_dir

code_of() { "$@" >output 2>errors && echo 0 || echo $?; }

for question in "records/short" "records/short --claim 1.26" "$source_dir/tests/cases/five-turns.json records/k3" "$source_dir/tests/cases/formula-paper.json" "1.2965 --terminals 3,4,12 --claim none"; do
  expected=$(code_of "$source_dir/run" verify $question --json)
  mv output alone
  for processes in 2 3; do
    [ "$(code_of "$source_dir/run" mpi $processes verify $question --json)" = "$expected" ]
    cmp output alone
  done
done
[ "$(code_of "$source_dir/run" mpi 2 verify missing.json)" = 2 ]

# One of the job's own processes is killed once the proof is under way.
for victim in --newest --oldest; do
  rm -f saved
  code_of "$source_dir/run" mpi 3 verify records/k9 --json --checkpoint "$scratch/saved" >code &
  until [ -s saved ]; do kill -0 $! && sleep 0.1; done
  pkill -KILL $victim -f "^$build_dir/cutdensity-mpi .*$scratch/saved"
  wait
  [ "$(<code)" = 4 ]
  if grep -q certified output; then exit 1; fi
done

# A signal gives exit 3, a result and a checkpoint, whether ./run gets it, or mpirun, or only one of the helpers.
set -m # Each job gets a process group, as in a terminal. Whoever started this test may ignore Ctrl-C.
for stop in 'kill -INT -- -$!' 'kill -TERM $!' 'pkill -TERM -f "^mpirun .*$scratch/saved"' \
  'pkill -TERM --newest -f "^$build_dir/cutdensity-mpi .*$scratch/saved"'; do
  rm -f saved result.json
  echo 0 >status
  CUTDENSITY_STATUS=$scratch/status env --default-signal=INT "$source_dir/run" mpi 2 verify records/k10 --json --checkpoint "$scratch/saved" \
    --output result.json >output 2>errors &
  until [ -s saved ]; do kill -0 $! && sleep 0.1; done
  [ "$(<status)" = 4 ]
  eval "$stop"
  code=0 && wait $! || code=$?
  [ $code = 3 ]
  [ "$(<status)" = 3 ]
  cmp output result.json
  grep -q inconclusive output
  contains Resumed bash -c '"$@" || [ $? = 3 ]' - "$build_dir/cutdensity" verify records/k10 --checkpoint saved --time-limit 0.5
done
set +m

# An output that cannot be written is a failure. This one is open only for reading.
code=0 && "$source_dir/run" mpi 2 verify 1.2965 1<output 2>errors || code=$?
[ $code = 4 ]
grep -q 'cannot write' errors
[ "$(code_of "$source_dir/run" mpi 2 verify records/k10 --time-limit 0.5)" = 3 ]
