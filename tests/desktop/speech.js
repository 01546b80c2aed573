import { Feed } from "./feed.js";

const CONFIG = "/home/demo/.config/speech-dispatcher";
const RECORD = "/home/demo/spoken";

/** Gives the real speech-dispatcher a voice that writes, and returns each message as that voice gets it. */
export async function recordSpeech(desktop) {
  const stop = () => desktop.user("systemctl --user stop speech-dispatcher.service");
  await desktop.write(RECORD, "");
  await desktop.write("/home/demo/.libao", "default_driver=null\n");
  await desktop.write(
    `${CONFIG}/speechd.conf`,
    'AudioOutputMethod "libao"\nAddModule "record" "sd_generic" "record.conf"\nDefaultModule record\n',
  );
  const voices = ["c", "en", "en-us", "de"].map(
    (name) => `GenericLanguage "${name}" "${name}" "utf-8"\nAddVoice "${name}" "MALE1" "${name}"\n`,
  );
  await desktop.write(
    `${CONFIG}/modules/record.conf`,
    String.raw`GenericExecuteSynth "{ printf %s \'$DATA\'; echo; } >> ${RECORD}"
GenericMaxChunkLength 1000
GenericDelimiters "~"
${voices.join("")}`,
  );
  await stop();
  desktop.later(stop);
  const spoken = new Feed("speech");
  desktop.spawn(["tail", "-n", "+1", "-f", RECORD]).onLine = (line) =>
    line.trim() && spoken.push(line.trim());
  spoken.says = (pattern) => spoken.next((line) => pattern.test(line), String(pattern));
  return spoken;
}
