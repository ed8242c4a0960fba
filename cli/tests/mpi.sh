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

# As another MPI's launcher starts it.
for told in PMI_SIZE=2 OMPI_COMM_WORLD_SIZE=2; do
  status=0
  said=$(env $told OMPI_MCA_btl=self OMPI_MCA_oob_tcp_if_include=lo "$qmpc" eval sum 2>&1) || status=$?
  [[ $status == 2 && $said == *"another MPI"* ]]
done

saved=$(mktemp)
trap 'rm -f "$saved"' EXIT
# A file of several pieces, and results of several slices.
{ printf '1 3\n2 1 1\n1 1\n#'; head -c 10000000 /dev/zero | tr '\0' x; printf '\n2 1 0 1 2 AMul\n'; } >"$saved"
same vader eval "$saved" -n 4 --gadget flat
{ printf '40000 40001\n1 1\n1 1\n'; seq 40000 | awk '{ print "2 1 0 0", $1, "AMul" }'; } >"$saved"
same vader eval "$saved" -n 4 --gadget flat
for network in sync async; do
  "$qmpc" eval sum -n 9 -t 1 --gadget flat --network $network --save "$saved" >/dev/null
  same vader replay "$saved"
done

status=0
said=$("${launch[@]}" --mca btl self,vader "$qmpc" eval sum -n 3 2>&1 </dev/null) || status=$?
[[ $status == 2 && $(grep -c 'from 4 to' <<<"$said") == 1 ]]
