// The ready-made shells that bring a polkit agent of their own.
import { homedir } from "node:os";
import { join } from "node:path";
import * as z from "zod/mini";
import { readText } from "../../base/files/read.ts";
import { configHome } from "../../base/files/xdg.ts";

export type Environment = Record<string, string | undefined>;

export interface Shell {
  title: string;
  /** Matches the name or folder of the Quickshell config that it runs as. */
  config: RegExp;
  /** How to turn its own agent off. */
  agentSwitch: string;
  /** Whether its own agent is on, given its environment. Undefined where that can't be told. */
  agentIsOn?(env: Environment): boolean | undefined;
}

export interface PluginShell extends Shell {
  pluginsFolder(env: Environment): string;
  enable: string;
  caveat?: string;
}

function readJson<T>(path: string, schema: z.ZodMiniType<T>): T | undefined {
  try {
    return schema.parse(JSON.parse(readText(path) ?? ""));
  } catch {
    return undefined;
  }
}

/** Omarchy does not follow XDG_CONFIG_HOME. */
const omarchyFolder = (): string => join(homedir(), ".config", "omarchy");
const noctaliaFolder = (env: Environment): string =>
  env.NOCTALIA_CONFIG_DIR || join(configHome(), "noctalia");

/** By the name that `--shell` takes, which is also that of its folder in plugins/. Its entry point is TITLEPlugin.qml. */
export const PLUGIN_SHELLS: Record<string, PluginShell> = {
  dms: {
    title: "DankMaterialShell",
    config: /(^|\/)(dms|dms-shell|DankMaterialShell)(\/quickshell)?$/i,
    agentSwitch:
      "Set DMS_DISABLE_POLKIT=1 for the shell, and log in again. For dms.service, put that line in ~/.config/environment.d/polkit.conf.",
    agentIsOn: (env) => env.DMS_DISABLE_POLKIT !== "1",
    pluginsFolder: () => join(configHome(), "DankMaterialShell", "plugins"),
    enable: 'In Settings, under Plugins, press Scan and turn on "Polkit dialog".',
    caveat: "With its own agent off, DankMaterialShell also hides the user management in its settings.",
  },
  omarchy: {
    title: "Omarchy",
    config: /(^|\/)omarchy(\/shell|-shell)?$/,
    agentSwitch: "Run: omarchy plugin disable omarchy.polkit && omarchy-restart-shell",
    agentIsOn() {
      const schema = z.object({ disabledPlugins: z.array(z.unknown()) });
      return !readJson(join(omarchyFolder(), "shell.json"), schema)?.disabledPlugins.includes(
        "omarchy.polkit",
      );
    },
    pluginsFolder: () => join(omarchyFolder(), "plugins"),
    enable: "Run: omarchy-shell shell rescanPlugins && omarchy plugin enable quickshell-polkit-agent",
    caveat:
      "omarchy.polkit also asks for the passwords of encrypted drives. With it off, unlock those with: udisksctl unlock -b DEVICE",
  },
  noctalia: {
    title: "Noctalia",
    config: /(^|\/)noctalia(-shell)?$/,
    agentSwitch:
      'In Settings, under Plugins, turn off the plugin "polkit-agent" if you have it, and restart the shell.',
    agentIsOn(env) {
      const schema = z.object({ states: z.record(z.string(), z.object({ enabled: z.boolean() })) });
      const states = readJson(join(noctaliaFolder(env), "plugins.json"), schema)?.states;
      // A plugin from another source has a hash before its id.
      return (
        states && Object.entries(states).some(([id, { enabled }]) => enabled && /(^|:)polkit-agent$/.test(id))
      );
    },
    pluginsFolder: (env) => join(noctaliaFolder(env), "plugins"),
    enable: 'Restart the shell. Then, in Settings, under Plugins, turn on "Polkit dialog".',
  },
};

export const QUICKSHELL_SHELLS: Shell[] = [
  ...Object.values(PLUGIN_SHELLS),
  {
    title: "illogical-impulse",
    config: /(^|\/)ii$/,
    agentSwitch:
      "It has no switch for its agent: take the PolkitAgent out of its services/PolkitService.qml.",
  },
];

/** It is no Quickshell config, but a program of this name. */
export const NOCTALIA_5: Shell = {
  title: "Noctalia",
  config: /^noctalia$/,
  agentSwitch: "Set polkit_agent = false under [shell] in its config, and restart the shell.",
};
