import type { Conversation, ConversationEvent, Emit, Input } from "../auth/types.ts";
import { untranslator } from "../../base/text/translations.ts";
import { lineSplitter, PASSWORD_PROMPT } from "../lines.ts";
import { decodeLine, type HelperLine } from "./codec.ts";
import type { Transport, TransportEvents } from "./transport.ts";

const MAX_LINE_BYTES = 16 * 1024;
const MAX_OUTPUT_BYTES = 256 * 1024;
const MAX_MESSAGES = 500;
/** The helper prints the reason for a FAILURE to its stderr, which may be read a moment later. */
const DIAGNOSIS_WAIT_MS = 150;

/** pam_unix's messages for an expired account or password. The socket helper's own diagnosis may go only to the journal. */
const BARRED = /account has expired|required to change your password/;

/** Once a module has called setlocale, Linux-PAM translates. The texts that the agent goes by are put back into English. */
const untranslated = untranslator("Linux-PAM", new RegExp(`^${PASSWORD_PROMPT}$|${BARRED.source}`));

function inEnglish(line: HelperLine): HelperLine {
  const matters =
    line.type === "PROMPT" ? line.text !== PASSWORD_PROMPT : line.type === "NOTICE" && line.level === "error";
  return matters && "text" in line ? { ...line, text: untranslated(line.text) } : line;
}

function verdictOnFailure(diagnosis: string, input: Input, barred: boolean): ConversationEvent {
  if (diagnosis === "" && barred) return { type: "FAULT", code: "account_refused", cause: "" };
  if (diagnosis === "" || diagnosis.startsWith("pam_authenticate failed")) {
    return { type: "FAILURE", input, cause: diagnosis };
  }
  const code = diagnosis.startsWith("pam_acct_mgmt failed") ? "account_refused" : "helper_failed";
  return { type: "FAULT", code, cause: diagnosis };
}

/** One run of the helper. It ends with one SUCCESS, FAILURE or FAULT, and emits nothing after that or after `close`. */
export function helperConversation(open: (events: TransportEvents) => Transport, emit: Emit): Conversation {
  let over = false;
  let failing: NodeJS.Timeout | undefined;
  let echo = false;
  let input: Input = "none";
  let diagnosis = "";
  let barred = false;
  let messages = 0;
  let bytes = 0;

  function close(): void {
    if (over) return;
    over = true;
    clearTimeout(failing);
    transport.close();
  }

  function finish(event: ConversationEvent): void {
    if (over) return;
    close();
    emit(event);
  }

  const fail = (): void => finish(verdictOnFailure(diagnosis, input, barred));
  const fault = (what: string): void =>
    finish({ type: "FAULT", code: "helper_failed", cause: `polkit's helper ${what}` });

  function take(line: HelperLine): void {
    if (line.type === "DIAGNOSIS") diagnosis = line.text;
    if (over || failing) return;
    if (line.type === "SUCCESS") finish({ type: "SUCCESS", input });
    if (line.type === "FAILURE") failing = setTimeout(fail, DIAGNOSIS_WAIT_MS);
    if (line.type !== "PROMPT" && line.type !== "NOTICE") return;
    if (line.type === "PROMPT") echo = line.echo;
    barred = line.type === "NOTICE" && line.level === "error" && BARRED.test(line.text);
    if (++messages > MAX_MESSAGES) fault(`sent more than ${MAX_MESSAGES} messages`);
    else emit(line);
  }

  function reader(accepts: (line: HelperLine) => boolean): (chunk: Buffer) => void {
    const split = lineSplitter(MAX_LINE_BYTES, {
      line(text) {
        const line = decodeLine(text);
        if (!over && accepts(line)) take(inEnglish(line));
      },
      tooLong: () => fault(`sent a line of more than ${MAX_LINE_BYTES} bytes`),
    });
    return (chunk) => {
      bytes += chunk.length;
      if (bytes > MAX_OUTPUT_BYTES) fault(`sent more than ${MAX_OUTPUT_BYTES} bytes`);
      else split(chunk);
    };
  }

  const transport = open({
    output: reader(() => true),
    errorOutput: reader((line) => line.type === "DIAGNOSIS"),
    ended: (how) => (failing ? fail() : fault(`${how} before it gave a result`)),
  });

  return {
    close,
    answer(answer) {
      if (over || failing) return void answer.fill(0);
      if (input !== "guess") input = echo && answer.length === 0 ? "keypress" : "guess";
      transport.send(answer);
    },
  };
}
