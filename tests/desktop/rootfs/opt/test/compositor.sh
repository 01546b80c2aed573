#!/bin/sh
# Starts the compositor that the test asked for, which then runs session.sh.
case "${COMPOSITOR:-sway}" in
  sway | weston) exec sway -c /opt/test/sway.conf ;;
  labwc) exec labwc -s "sh -c 'wlr-randr --output HEADLESS-1 --custom-mode 1280x800 && /opt/test/session.sh'" ;;
  *) echo "No such compositor: $COMPOSITOR" >&2; exit 1 ;;
esac
