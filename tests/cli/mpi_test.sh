# A proof on two and three processes. It needs MPI, so .ci/run calls it and ./run test does not.
source "$(dirname "$0")/../packaging/common.sh"
export CUTDENSITY_BUILD_DIR=$build_dir

code_of() { "$@" >output 2>errors && echo 0 || echo $?; }

for question in "records/short" "records/short --claim 1.26" "records/k4 records/k3" "1.2965 --terminals 3,4,12 --claim none"; do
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
