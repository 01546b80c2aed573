// The shell code that runs before Node. Only a shell can set the core limit and Node's flags.
import { filled, MANIFEST } from "./manifest.js";

/**
 * The two commands that run another program, which must not inherit what we and Node change.
 *
 * Node raises its limit on open files, so `sudo` is told the caller's. For `wrap`, this very shell has to become the
 * tool. So `start` runs in a subshell, where Node prints the code that does it. A call of `wrap` that has an option or
 * no tool gets its help or its error the usual way.
 *
 * `skipped` is the number of the shell's arguments that come before the program's own.
 */
function runnerCases(start, skipped) {
  const printed = `$( (export QUICKSHELL_POLKIT_LAUNCHER_PID=$$; ${start}) </dev/null || echo "exit $?")`;
  const code = skipped > 0 ? `shift ${skipped}; ${printed}` : printed;
  const sudo = "sudo:*) export QUICKSHELL_POLKIT_OPEN_FILES=$(ulimit -Sn) ;;";
  const wrap = `wrap:-- | wrap:[!-]*) eval "${code}"; exit 1 ;;`;
  return `case \${${skipped + 1}-}:\${${skipped + 2}-} in ${sudo} ${wrap} esac`;
}

/** `banner` makes the bundle a shell script and a Node program at once. `withNode` is the text of with-node.sh. */
export function launchers({ MALLOC_SETTING, NODE_FLAGS }) {
  const PRELUDE = `ulimit -c 0; unset NODE_OPTIONS NODE_DEBUG; export ${MALLOC_SETTING}`;
  const FLAGS = NODE_FLAGS.join(" ");
  // The flags make Node compile its own modules afresh. `sudo` goes without them, since a user waits for its start.
  const withoutFlags = `[ "\${1-}" = sudo ] && exec node "$0" "$@"`;
  const OLDEST = /\d+/.exec(MANIFEST.engines.node)[0];
  const start = `${PRELUDE}; ${withoutFlags}; exec node ${FLAGS} "$0" "$@"`;
  return {
    banner: `#!/bin/sh\n":" //; ${runnerCases(start, 0)}; ${start}\n;`,
    withNode: filled("scripts/with-node.sh", {
      PRELUDE,
      FLAGS,
      OLDEST,
      RUNNERS: runnerCases('start "$@"', 2),
    }),
  };
}
