#!/bin/sh
# For pam_exec: waits as a key or a reader would, for a verdict written to a FIFO.
# /dev/shm is the one place that the socket helper's sandbox shares and may write to.
fifo=/dev/shm/device/verdict
mkdir -p -m 777 /dev/shm/device
rm -f $fifo
mkfifo $fifo
read -r verdict < $fifo
rm -f $fifo
exit "$verdict"
