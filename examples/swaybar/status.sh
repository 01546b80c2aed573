#!/usr/bin/env bash
# A swaybar status line that redraws on events and once a minute, and leaves out what the machine lacks.
#   bar {
#       status_command /path/to/status.sh
#       pango_markup enabled
#   }
shopt -s nullglob
sys=${SYS_CLASS:-/sys/class}
has() { command -v "$1" >/dev/null; }

# Each source runs as a job, in a process group of its own, so that the trap can end its whole pipeline.
events() {
  set -m
  trap 'for job in $(jobs -p); do kill -- "-$job"; done' EXIT
  trap exit TERM
  quickshell-polkit-agent listen --wait --format swaybar | sed -u 's/^/polkit /' &
  has pactl && { pactl subscribe | grep --line-buffered "on sink" & }
  has udevadm && { udevadm monitor --udev -s power_supply -s backlight & }
  while sleep $((60 - 10#$(date +%S))); do echo minute; done &
  wait
} </dev/null 2>/dev/null

draw() {
  local parts=() device volume
  [ -n "$polkit" ] && parts+=("$polkit")
  for device in "$sys"/power_supply/BAT*; do parts+=("BAT $(<"$device/capacity")%"); done
  has pactl && volume=$(pactl get-sink-volume @DEFAULT_SINK@ 2>/dev/null | grep -om1 '[0-9]*%' | head -n1)
  [ -n "$volume" ] && parts+=("VOL $volume")
  for device in "$sys"/backlight/*; do
    parts+=("BRI $((100 * $(<"$device/brightness") / $(<"$device/max_brightness")))%")
  done
  echo "$( ((${#parts[@]})) && printf '%s  |  ' "${parts[@]}")$(date '+%a %-d %b  %H:%M') "
}

exec 3< <(events)
sources=$!
trap 'kill "$sources"' EXIT
trap exit TERM INT HUP PIPE

polkit=
while read -r source line <&3; do
  [ "$source" = polkit ] && polkit=$line
  draw
done
