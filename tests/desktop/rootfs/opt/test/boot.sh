#!/bin/sh
# The container's first process, which hands over to systemd.
set -eu
. /mnt/rootfs/opt/test/set-up.sh

# Podman prepares these for systemd. Docker does not.
mountpoint -q /run || mount -t tmpfs -o mode=755 tmpfs /run
[ -w /sys/fs/cgroup ] || mount -o remount,rw /sys/fs/cgroup
export container=oci
exec /sbin/init
