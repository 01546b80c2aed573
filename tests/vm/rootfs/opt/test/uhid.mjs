// A FIDO device that is plugged in for as long as this runs. Its reports go in and out as lines of hex.
import { createReadStream, openSync, writeSync } from "node:fs";
import { createInterface } from "node:readline";

// From linux/uhid.h.
const [OUTPUT, CREATE2, INPUT2] = [6, 11, 12];
const BUS_USB = 3;
const OUTPUT_SIZE_AT = 4 + 4096;
// The FIDO usage page, with a report of 64 bytes each way.
const DESCRIPTOR = Buffer.from("06d0f10901a1010920150026ff007508954081020921150026ff00750895409102c0", "hex");

const fd = openSync("/dev/uhid", "r+");
const create = Buffer.alloc(280);
create.writeUInt32LE(CREATE2);
create.write("Test key", 4);
create.writeUInt16LE(DESCRIPTOR.length, 260);
create.writeUInt16LE(BUS_USB, 262);
writeSync(fd, Buffer.concat([create, DESCRIPTOR]));

createReadStream("", { fd }).on("data", (event) => {
  if (event.readUInt32LE() !== OUTPUT) return;
  const end = 4 + event.readUInt16LE(OUTPUT_SIZE_AT);
  console.log(event.toString("hex", end - 64, end));
});
createInterface({ input: process.stdin }).on("line", (line) =>
  writeSync(fd, Buffer.concat([Buffer.of(INPUT2, 0, 0, 0, 64, 0), Buffer.from(line, "hex")])),
);
