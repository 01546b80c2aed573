#!/bin/sh
# For pam_exec: waits as a key or a reader would, for a verdict written to /tmp/device.
rm -f /tmp/device
mkfifo /tmp/device
read -r verdict < /tmp/device
rm -f /tmp/device
exit "$verdict"
