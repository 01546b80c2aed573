// The real queue and the real supervisor, with the dialog's processes and the display played by the test.
import { vi } from "vitest";
import { DialogSupervisor } from "../../../src/desktop/dialog/supervisor.ts";
import { Rig } from "../trusted/rig.js";

class Dialog {
  killed = false;
  leftBehind = false;

  constructor(rig, events, minimal) {
    Object.assign(this, { rig, events, minimal });
  }

  kill() {
    this.killed = true;
  }

  leaveBehind() {
    this.leftBehind = true;
  }

  connect() {
    this.frontend = this.rig.connect("window", true);
    return this;
  }

  /** What a healthy dialog does once a second while it has a request. */
  report(report = { seen: true }) {
    this.events.heartbeat(true);
    this.rig.queue.registry.report(this.frontend, report);
    return this;
  }

  disconnect() {
    if (this.frontend) this.rig.queue.registry.leave(this.frontend);
    this.frontend = undefined;
  }

  exit(reason) {
    this.disconnect();
    this.events.exited(reason);
  }
}

export function supervised({ display: initial = { name: "wayland-1" }, ...options } = {}) {
  const rig = Object.assign(new Rig(), { dialogs: [], problems: [], interrupted: [], hangUps: 0 });
  let displayChanged;
  const display = { ...initial, subscribe: (listener) => (displayChanged = listener) };
  rig.setDisplay = (name) => {
    display.name = name;
    displayChanged();
  };
  /** Both tries fail: the usual one and the minimal one. */
  rig.failToStart = (reason) => {
    rig.dialogs.at(-1).exit(reason);
    rig.dialogs.at(-1).exit(reason);
  };
  rig.killOrphans = vi.fn();
  rig.supervisor = new DialogSupervisor(rig.queue.view(), {
    waitMs: 5000,
    display,
    launch(events, minimal) {
      rig.dialogs.push(new Dialog(rig, events, minimal));
      return rig.dialogs.at(-1);
    },
    hangUp() {
      rig.hangUps++;
      // A socket takes a moment to close.
      for (const dialog of rig.dialogs) if (dialog.frontend) setTimeout(() => dialog.disconnect());
    },
    report: (problem) => rig.problems.push(problem),
    failureChanged: (reason) => (rig.failure = reason),
    markInterrupted: (handle) => rig.interrupted.push(handle),
    killOrphans: rig.killOrphans,
    ...options,
  });
  return rig;
}
