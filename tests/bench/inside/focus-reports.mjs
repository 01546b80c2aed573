// Runs in a terminal, and tells the socket that it is given when the terminal loses the keyboard and when it gets it.
import { connect } from "node:net";

const listener = connect(process.argv[2]);
process.stdin.setRawMode(true).on("data", (bytes) => {
  const at = performance.timeOrigin + performance.now();
  if (bytes.includes("\x1b[O")) listener.write(`lost ${at}\n`);
  if (bytes.includes("\x1b[I")) listener.write(`gained ${at}\n`);
});
process.stdout.write("\x1b[?1004h");
listener.write("ready\n");
