# speak.sh LANGUAGE TITLE: if a screen reader is on, prints "on" and has each line of standard input spoken.
# An empty line cuts off what is being said.

# Orca does not set ScreenReaderEnabled, so its process counts too.
orca_runs() {
  pgrep -x -u "$(id -u)" 'orca|\.orca-wrapped' >/dev/null
}

reader_is_on() {
  orca_runs || [ "$(busctl --user --timeout=2 --auto-start=no call org.a11y.Bus /org/a11y/bus \
    org.freedesktop.DBus.Properties Get ss org.a11y.Status ScreenReaderEnabled)" = "v b true" ]
}

reader_is_on || exit 0

# The system's Python comes first, since that is the one with Orca's libraries.
if orca_runs; then
  PATH="/usr/bin:$PATH" python3 -I -u -X utf8 "${0%/*}/orca-bridge.py" "$2" && exit 0
fi

# spd-say exits where the locale is not installed.
export LC_ALL=C
echo on
while IFS= read -r line && reader_is_on; do
  if [ -z "$line" ]; then
    timeout 5 spd-say --cancel
  else
    # In this mode the text is no argument, and a line that starts with a space is no command.
    printf ' %s\n' "$line" | timeout 10 spd-say --pipe-mode --priority message --language "$1" >/dev/null
  fi
done
