// Holds a virtual pointer, without which the seat has none and `swaymsg seat - cursor` reaches no client.
import { connect } from "node:net";

const [DISPLAY, REGISTRY, MANAGER, POINTER, DONE] = [1, 2, 3, 4, 5];
const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const wayland = connect(`${process.env.XDG_RUNTIME_DIR}/${process.env.WAYLAND_DISPLAY}`);
const request = (object, opcode, body) =>
  wayland.write(Buffer.concat([words(object, ((body.length + 8) << 16) | opcode), body]));

request(DISPLAY, 1, words(REGISTRY));
let unread = Buffer.alloc(0);
wayland.on("data", (chunk) => {
  unread = Buffer.concat([unread, chunk]);
  while (unread.length >= 8 && unread.length >= unread.readUInt16LE(6)) {
    const event = unread.subarray(0, unread.readUInt16LE(6));
    unread = unread.subarray(event.length);
    if (event.readUInt32LE(0) === DONE) console.log("ready");
    if (!event.includes("zwlr_virtual_pointer_manager_v1")) continue;
    request(REGISTRY, 0, Buffer.concat([event.subarray(8), words(MANAGER)]));
    request(MANAGER, 0, words(0, POINTER));
    request(DISPLAY, 0, words(DONE));
  }
});
