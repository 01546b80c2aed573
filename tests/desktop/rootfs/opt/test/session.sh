#!/bin/sh
# What a compositor starts: a keyboard, the user's graphical session, and the driver.
set -eu
if [ -z "${SEAT_DISPLAY:-}" ]; then
  export SEAT_DISPLAY="$WAYLAND_DISPLAY"
  # A keyboard that stays, so that no key is lost while a client binds a new one.
  # One wait of more than 71 minutes would overflow.
  wtype -k Shift_L -s 4000000 -s 4000000 -s 4000000 -s 4000000 &
  # weston has neither a virtual keyboard nor screencopy, so it fills a sway that has both.
  [ "${COMPOSITOR:-}" != weston ] ||
    exec weston --backend=wayland --renderer=pixman --width=1280 --height=800 --idle-time=0 --socket=weston -- "$0"
fi
systemctl --user import-environment WAYLAND_DISPLAY ${SWAYSOCK:+SWAYSOCK}
systemctl --user start desktop.target
exec node /opt/test/driver.mjs /mnt/control/session.sock
