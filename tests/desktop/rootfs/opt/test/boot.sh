#!/bin/sh
# The container's first process: lays the set-up over the image, makes the accounts, and hands over to systemd.
set -eu
cp -r /mnt/rootfs/. /
ln -s /opt/agent/dist/quickshell-polkit-agent.cjs /usr/local/bin/quickshell-polkit-agent

# `other` comes first in the group, so polkitd does not list the session's own user first.
useradd -m -u 1000 -s /bin/bash -G sudo -c "Other Admin" other
useradd -m -u 1001 -s /bin/bash -G sudo -c "Demo User" demo
useradd -m -u 1002 -s /bin/bash guest
printf '%s\n' 'other:other-Secret-2' 'demo:demo-Secret-1' 'root:root-Secret-0' | chpasswd
ln -s /etc/systemd/system/driver.service /etc/systemd/system/multi-user.target.wants/
rm -f /etc/systemd/user/*.wants/waybar.service /etc/systemd/user/*.wants/foot-server.*

# Podman prepares these for systemd. Docker does not.
mountpoint -q /run || mount -t tmpfs -o mode=755 tmpfs /run
[ -w /sys/fs/cgroup ] || mount -o remount,rw /sys/fs/cgroup
export container=oci
exec /sbin/init
