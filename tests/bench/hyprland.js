// The time to the keyboard on Hyprland, which runs only in the virtual machine. run.js starts this.
import setUp from "../vm/disk.js";
import { Machine } from "../vm/machine.js";
import { inSession, prepareBench, printTable } from "./in-session.js";

const cleanUp = await setUp();
let machine;
try {
  console.log("Booting the virtual machine…");
  machine = await Machine.boot({ install: false });
  await prepareBench(machine, "hyprland hyprpolkitagent");
  await inSession(machine, "keyboard", ["Hyprland", "hyprpolkitagent"]);
  printTable();
} finally {
  await machine?.stop();
  cleanUp();
}
