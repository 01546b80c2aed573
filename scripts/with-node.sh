#!/bin/sh
# Usage: with-node.sh NODE PROGRAM [ARGUMENT...]
# Runs the program with NODE. If that is gone or too old, it takes the first suitable Node that it finds.
# The service starts this way, since its PATH knows nothing of version managers. The build fills in the blanks.

# The unit does not restart the service after status 78.
give_up() {
  echo "quickshell-polkit-agent: $1" >&2
  exit 78
}

# Runs the program with the Node in $1, and returns only if that one is unsuitable.
try() {
  node=$1
  shift
  case $node in /*) ;; *) return ;; esac
  [ -f "$node" ] && [ -x "$node" ] || return
  version=$("$node" --version 2>/dev/null)
  major=${version#v}
  if [ "${major%%.*}" -ge @OLDEST@ ] 2>/dev/null; then
    # The flags save memory but slow Node's start, which is all that matters for `sudo`.
    [ "${1-}" = sudo ] && exec "$node" "$program" "$@"
    exec "$node" @FLAGS@ "$program" "$@"
  fi
  unsuitable="$unsuitable $node (${version:-does not run})"
}

start() {
  @PRELUDE@
  preferred=$1
  program=$2
  shift 2
  [ -f "$program" ] || give_up "$program is gone. Install the agent again."

  unsuitable=
  for node in "$preferred" /usr/local/bin/node /usr/bin/node; do
    try "$node" "$@"
  done

  # Next come the other versions beside the preferred one, and each version manager's own folder.
  # The managers' shims are left out, because they start Node as a child.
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
    # This program sees passwords, and a pattern can reach a folder that others write to, such as /tmp.
    [ -O "$node" ] && [ -O "${node%/bin/node}" ] && [ -O "${node%/node}" ] && try "$node" "$@"
  done

  try "$(command -v node)" "$@"

  give_up "found no Node @OLDEST@ or later${unsuitable:+, only$unsuitable}. Install one, then run: quickshell-polkit-agent install"
}

# `sudo` and `wrap` run another program, which must not inherit what `start` and Node change.
@RUNNERS@
start "$@"
