#!/bin/sh
# The machine's first process: does what a container engine would have done, and goes on as the container does.
set -eu
mkdir -m 777 /mnt/control
mv /mnt/agent /opt/agent
. /mnt/rootfs/opt/test/set-up.sh
rm -f /.dockerenv
ln -s /etc/systemd/system/relay.service /etc/systemd/system/multi-user.target.wants/
# Each of these costs an emulated machine seconds, and no test here needs one.
for unit in getty.target timers.target ldconfig.service e2scrub_reap.service systemd-hwdb-update.service \
  systemd-journal-catalog-update.service; do
  ln -sf /dev/null "/etc/systemd/system/$unit"
done
rm -f /usr/share/dbus-1/services/*portal* /usr/share/dbus-1/services/org.a11y.* /etc/systemd/user/*.wants/hypr*
exec /sbin/init
