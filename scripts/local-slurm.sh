#!/usr/bin/env bash
# A real one-node Slurm on 127.0.0.1, from Debian's packages, to try `miner submit` on.
#
#   scripts/local-slurm.sh start DIR    starts it, and prints the SLURM_CONF to export
#   scripts/local-slurm.sh stop DIR     cancels its jobs and stops it
#   scripts/local-slurm.sh run CMD...   starts one, runs the command against it, and stops it
#
# All its state is in DIR, and it leaves any other Slurm on the machine alone. It listens on
# LOCAL_SLURM_PORT (default 16817) and the port after it.
set -euo pipefail
caller=$PWD
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
cd "$caller"
PATH=$PATH:/usr/sbin

configure() {
    local host port=${LOCAL_SLURM_PORT:-16817}
    host=$(hostname -s)
    cat >"$SLURM_CONF" <<END
ClusterName=local
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$dir/munge.socket,cred_expire=10
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
SlurmctldLogFile=$dir/slurmctld.log
SlurmdLogFile=$dir/slurmd.log
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
KillWait=5
ReturnToService=2
# Four CPUs whatever the machine has, so that four tasks run side by side.
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=4 RealMemory=16000
PartitionName=local Nodes=ALL Default=YES MaxTime=INFINITE State=UP
END
}

# wait_until COMMAND...: gives it half a minute to succeed.
wait_until() {
    local deadline=$((SECONDS + 30))
    until "$@"; do
        ((SECONDS < deadline)) || return 1
        sleep 0.2
    done
}

node_is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader 2>/dev/null) ]]; }
# Daemons remove their pid files as they end, and the number in a stale one may be anyone's by now.
is_running() { [[ $(ps -o state=,comm= -p "$(cat "$dir/$1.pid" 2>/dev/null)" 2>/dev/null) == [^Z]*"$1" ]]; }
has_ended() { ! is_running "$1"; }

use_folder() {
    dir=$(realpath -m "$1")
    [[ $dir =~ ^[[:alnum:]/._-]+$ ]] || fail "slurm.conf cannot hold the path $dir; choose a plainer one"
    export SLURM_CONF=$dir/slurm.conf
}

start() {
    need slurmctld slurmd sbatch:slurm-client munged:munge ps:procps
    has_ended slurmctld || fail "a Slurm already runs in $dir"
    mkdir -p "$dir/state" "$dir/spool"
    configure
    (umask 077 && head -c 128 /dev/urandom >"$dir/munge.key")
    # --force accepts a folder that other users cannot enter.
    munged --force --key-file="$dir/munge.key" --socket="$dir/munge.socket" \
        --pid-file="$dir/munged.pid" --log-file="$dir/munged.log" --seed-file="$dir/munged.seed" 2>/dev/null
    if ! { slurmctld -c && slurmd -c && wait_until node_is_idle; }; then
        tail "$dir"/*.log >&2
        stop
        fail "Slurm did not start"
    fi
}

stop() {
    local daemon
    if is_running slurmctld; then
        scancel --user="$(id -un)" || true
        wait_until queue_is_empty || true
    fi
    for daemon in slurmd slurmctld munged; do
        if is_running "$daemon"; then
            kill "$(cat "$dir/$daemon.pid")"
            wait_until has_ended "$daemon" || fail "$daemon did not stop; its pid is in $dir"
        fi
    done
}

case ${1:-}:$# in
start:2)
    use_folder "$2"
    start
    echo "export SLURM_CONF=$SLURM_CONF"
    ;;
stop:2)
    use_folder "$2"
    stop
    ;;
run:[2-9] | run:??*)
    use_folder "$(mktemp -d)"
    trap 'stop; rm -rf "$dir"' EXIT
    start
    "${@:2}"
    ;;
*) fail "usage: $0 start DIR | stop DIR | run COMMAND..." ;;
esac
