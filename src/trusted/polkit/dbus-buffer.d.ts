declare module "dbus-next/lib/dbus-buffer.js" {
  export default class BodyReader {
    read: (this: BodyReader, signature: string) => unknown[];
    readSimpleType: (this: BodyReader, type: string) => unknown;
  }
}
