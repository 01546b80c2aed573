// What a person has at the desk: a keyboard that they type on at their own rhythm, and a terminal.
import { beforeEach } from "vitest";
import { eventually } from "../../desktop/remote.js";
import { Typist } from "../../desktop/typist.js";
import { desktop } from "../setup.js";

export let typist;

export function useTypist() {
  beforeEach(async () => void (typist = await Typist.plugIn(desktop)));
}

/** A focused foot. `caught` has every key that has reached it. */
export async function terminal() {
  const file = `/home/demo/caught-${process.hrtime.bigint()}`;
  desktop.spawn(["foot", "sh", "-c", `stty -icanon; exec cat > ${file}`]);
  await eventually(async () => (await desktop.spawn(["test", "-e", file]).exit) === 0);
  await eventually(async () => (await desktop.user("swaymsg -t get_tree")).includes('"app_id": "foot"'));
  return { caught: () => desktop.user(`cat ${file}`) };
}

/** The real fuzzel, once it has the keyboard. It prints what it was given to search for. */
export async function launcher() {
  const fuzzel = desktop.spawn("WAYLAND_DEBUG=1 exec fuzzel --dmenu < /dev/null");
  await fuzzel.line(/wl_keyboard.\d+\.enter/);
  return fuzzel;
}

export const outputs = async () => JSON.parse(await desktop.user("swaymsg -t get_outputs"));

export async function secondOutput() {
  await desktop.user("swaymsg create_output");
  const { name } = (await outputs()).at(-1);
  desktop.later(() => desktop.user(`swaymsg output ${name} unplug || true`));
  return name;
}

/** Opens a surface on that monitor, as a notification would, and resolves once it has been drawn. */
export async function changeLayersOn(output) {
  const background = desktop.spawn(`WAYLAND_DEBUG=1 exec swaybg --output ${output} --color '#336699'`);
  await background.line(/wl_surface.\d+\.enter/);
}
