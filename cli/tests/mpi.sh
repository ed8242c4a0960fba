#!/usr/bin/env bash
# mpi.sh QMPC: two ranks on this machine must print what one process does.
set -euo pipefail
qmpc=$1
export ASAN_OPTIONS=detect_leaks=0 # Open MPI keeps memory to the end.
launch=(mpirun -np 2 --oversubscribe --bind-to none --mca mpi_yield_when_idle 1
  --mca pml ob1 --mca oob_tcp_if_include lo --mca btl_tcp_if_include lo)
((EUID != 0)) || launch+=(--allow-run-as-root)

# same TRANSPORT ARGUMENT...
same() {
  local transport=$1 alone spread
  shift
  alone=$("$qmpc" "$@" --json)
  spread=$("${launch[@]}" --mca btl "self,$transport" "$qmpc" "$@" --json </dev/null)
  [[ $alone == "{"* && $alone == "$spread" ]] && return
  printf 'qmpc %s over %s:\n%s\n%s\n' "$*" "$transport" "$alone" "$spread"
  exit 1
}

for transport in vader tcp; do
  same $transport eval product -n 10 -t 2 --gadget lean
  same $transport count -n 300 --threshold 270
done
same vader eval sum -n 9 -t 1 --network async --gadget lean --adversary starve
same vader eval sum -n 7 -t 1 --gadget lean --ideal vss
same vader audit --only theorem-5,output-outputs,receive-rule
same vader sweep -n 8,12 --gadget lean

# Between machines there is no shared memory, and so no window for the counter of jobs.
OMPI_MCA_osc=^sm,rdma,pt2pt,ucx same tcp audit --only theorem-5,lemma-10,receive-rule

piped=$(printf '1\n2\n30\n' | "${launch[@]}" --mca btl self,vader "$qmpc" eval sum --inputs /dev/stdin --json)
[[ $piped == *'"outputs":["33"]'* ]]

# As MPICH's launcher starts it.
status=0
said=$(PMI_SIZE=2 PMI_RANK=0 OMPI_MCA_btl=self OMPI_MCA_oob_tcp_if_include=lo "$qmpc" eval sum 2>&1) || status=$?
[[ $status == 2 && $said == *"another MPI"* ]]

saved=$(mktemp)
trap 'rm -f "$saved"' EXIT
for network in sync async; do
  "$qmpc" eval sum -n 9 -t 1 --gadget flat --network $network --save "$saved" >/dev/null
  same vader replay "$saved"
done

status=0
said=$("${launch[@]}" --mca btl self,vader "$qmpc" eval sum -n 3 2>&1 </dev/null) || status=$?
[[ $status == 2 && $(grep -c 'from 4 to' <<<"$said") == 1 ]]
