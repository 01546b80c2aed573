// Writes the completions for bash, zsh and fish. After `sudo` or `wrap`, each shell completes the other program's line.
const quote = (text) => `'${text.replaceAll("'", "'\\''")}'`;
/** The names of the commands that run another program. */
const runnersIn = (commands) => commands.filter(([, { runs }]) => runs).map(([name]) => name);
const optionsOf = (command) => Object.entries({ ...command.options, help: { help: "show help" } });

function bash(program, commands) {
  const cases = commands
    .filter(([, { runs }]) => !runs)
    .flatMap(([name, command]) => [
      ...optionsOf(command)
        .filter(([, { choices }]) => choices)
        .map(([flag, { choices }]) => [`${name}:--${flag}`, choices]),
      [
        `${name}:*`,
        [...optionsOf(command).map(([flag]) => `--${flag}`), ...(command.argument?.choices ?? [])],
      ],
    ]);
  return `_quickshell_polkit_agent() {
  local words=${quote([...commands.map(([name]) => name), "--help", "--version"].join(" "))}
  if ((COMP_CWORD > 1)); then
    case \${COMP_WORDS[1]} in
      ${runnersIn(commands).join(" | ")})
        case \${COMP_WORDS[COMP_CWORD - 1]} in
          "\${COMP_WORDS[1]}" | --) mapfile -t COMPREPLY < <(compgen -c -- "\${COMP_WORDS[COMP_CWORD]}") ;;
          *) compopt -o default ;;
        esac
        return
        ;;
    esac
    case "\${COMP_WORDS[1]}:\${COMP_WORDS[COMP_CWORD - 1]}" in
${cases.map(([pattern, words]) => `      ${pattern}) words=${quote(words.join(" "))} ;;`).join("\n")}
      *) words= ;;
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "\${COMP_WORDS[COMP_CWORD]}")
}
complete -F _quickshell_polkit_agent ${program}
`;
}

/** Drops our command's name and a `--` after it, and completes the rest as a command line of its own. */
const ZSH_OTHER_PROGRAM =
  "shift words; ((CURRENT--)); if [[ $words[1] == -- && CURRENT -gt 1 ]]; then shift words; ((CURRENT--)); fi; _normal";

function zsh(program, commands) {
  const values = (name, choices) => (choices ? `:${name}:(${choices.join(" ")})` : "");
  const cases = commands.map(([name, command]) => {
    if (command.runs) return `  ${name}) ${ZSH_OTHER_PROGRAM} ;;`;
    const specs = optionsOf(command).map(
      ([flag, { help, choices, value }]) =>
        `--${flag}[${help}]${value ? `:${value}:` : values(flag, choices)}`,
    );
    if (command.argument?.choices) specs.push(`1${values(command.argument.name, command.argument.choices)}`);
    return `  ${name}) _arguments ${specs.map(quote).join(" ")} ;;`;
  });
  return `#compdef ${program}
local -a subcommands=(
${commands.map(([name, { summary }]) => `  ${quote(`${name}:${summary}`)}`).join("\n")}
)
if ((CURRENT == 2)); then
  _describe command subcommands
  return
fi
shift words
((CURRENT--))
case $words[1] in
${cases.join("\n")}
esac
`;
}

function fish(program, commands) {
  const lines = commands.flatMap(([name, command]) => {
    const within = `-n '__fish_seen_subcommand_from ${name}'`;
    const itself = `-n __fish_use_subcommand -a ${name} -d ${quote(command.summary)}`;
    if (command.runs) return [itself, `${within} -xa '(__fish_complete_subcommand --fcs-skip=2)'`];
    return [
      itself,
      ...optionsOf(command).map(
        ([flag, { help, choices, value }]) =>
          `${within} -l ${flag}${value ? " -x" : ""} -d ${quote(help)}${choices ? ` -xa ${quote(choices.join(" "))}` : ""}`,
      ),
      ...(command.argument?.choices ? [`${within} -a ${quote(command.argument.choices.join(" "))}`] : []),
    ];
  });
  return ["-f", "-n __fish_use_subcommand -l version", "-n __fish_use_subcommand -l help", ...lines]
    .map((line) => `complete -c ${program} ${line}\n`)
    .join("");
}

/** Each shell's completion script, by the file name that the shell looks for. */
export function completions({ PROGRAM, COMMANDS }) {
  const commands = Object.entries(COMMANDS);
  return {
    [`${PROGRAM}.bash`]: bash(PROGRAM, commands),
    [`_${PROGRAM}`]: zsh(PROGRAM, commands),
    [`${PROGRAM}.fish`]: fish(PROGRAM, commands),
  };
}
