#!/bin/sh
# Usage: with-node.sh NODE PROGRAM [ARGUMENT...]
# Runs the program with NODE or, where that is gone or too old, with the first Node found that will do.
# The service starts this way, since its PATH knows nothing of version managers. The build fills in the blanks.
@PRELUDE@
preferred=$1
program=$2
shift 2

# The unit knows this status, and does not try again.
give_up() {
  echo "quickshell-polkit-agent: $1" >&2
  exit 78
}

try() {
  node=$1
  shift
  case $node in /*) ;; *) return ;; esac
  [ -f "$node" ] && [ -x "$node" ] || return
  version=$("$node" --version 2>/dev/null)
  major=${version#v}
  [ "${major%%.*}" -ge @OLDEST@ ] 2>/dev/null && exec "$node" @FLAGS@ "$program" "$@"
  unfit="$unfit $node (${version:-does not run})"
}

[ -f "$program" ] || give_up "$program is gone. Install the agent again."

unfit=
for node in "$preferred" /usr/local/bin/node /usr/bin/node; do
  try "$node" "$@"
done

# The preferred one's other versions, and each manager's own folder. Not their shims, which start Node as a child.
data=${XDG_DATA_HOME:-$HOME/.local/share}
for node in \
  "${preferred%/*/bin/node}"/*/bin/node \
  "${NVM_DIR:-$HOME/.nvm}"/versions/node/*/bin/node \
  "${XDG_CONFIG_HOME:-$HOME/.config}"/nvm/versions/node/*/bin/node \
  "$data"/nvm/*/bin/node \
  "${FNM_DIR:-$data/fnm}"/node-versions/*/installation/bin/node \
  "${MISE_DATA_DIR:-$data/mise}"/installs/node/*/bin/node \
  "${ASDF_DATA_DIR:-$HOME/.asdf}"/installs/nodejs/*/bin/node \
  "${VOLTA_HOME:-$HOME/.volta}"/tools/image/node/*/bin/node \
  "${NODENV_ROOT:-$HOME/.nodenv}"/versions/*/bin/node \
  "${N_PREFIX:-$HOME/n}"/bin/node; do
  # A pattern can reach a folder that others write to, such as /tmp. This program sees passwords.
  [ -O "$node" ] && [ -O "${node%/bin/node}" ] && [ -O "${node%/node}" ] && try "$node" "$@"
done

try "$(command -v node)" "$@"

give_up "found no Node @OLDEST@ or later${unfit:+, only$unfit}. Install one, then run: quickshell-polkit-agent install"
