import type { QueueView } from "../../trusted/auth/types.ts";
import { errorText } from "../../base/text/display.ts";
import { Clients } from "../../trusted/ipc/clients.ts";
import { cancel } from "../../trusted/ipc/cancel.ts";
import {
  fromStatusClient,
  type FromStatusClient,
  type Status,
  type ToStatusClient,
} from "../../trusted/ipc/protocol.ts";

/** Changes that come this close together are sent as one status message. */
const MERGE_MS = 30;

export interface StatusSource {
  read(): Pick<
    Status,
    "standing" | "detail" | "session" | "display" | "config_stamp" | "authorizations" | "mutes"
  >;
  revoke(id?: string): Promise<void>;
  /** Returns how many mutes were lifted. */
  unmute(pid?: number): number;
}

/** Serves the status socket. Its clients are not frontends: they never see a prompt, and can't answer one. */
export class StatusServer {
  readonly clients: Clients<FromStatusClient, ToStatusClient>;
  /** The last status that was broadcast, as JSON. */
  private sent = "";
  private mergeTimer?: NodeJS.Timeout;

  constructor(
    private readonly queue: QueueView,
    private readonly source: StatusSource,
    debug: (text: string) => void,
  ) {
    this.clients = new Clients(fromStatusClient, {
      debug,
      joined: (client) => {
        if (!this.publish()) client.send(this.status());
      },
      message(message, client) {
        if (message.type === "cancel_authorization")
          return client.send(cancel(queue, message, queue.requests()[0]));
        if (message.type === "unmute")
          return client.send({ type: "unmute_acknowledgment", count: source.unmute(message.pid) });
        source.revoke(message.id).then(
          () => client.send({ type: "revoke_acknowledgment" }),
          (error: unknown) => client.send({ type: "error", error: errorText(error) }),
        );
      },
    });
    queue.subscribe(() => this.changed());
  }

  changed(): void {
    if (this.clients.count > 0) this.mergeTimer ??= setTimeout(() => this.publish(), MERGE_MS).unref();
  }

  /** Returns whether there was anything new to send. */
  private publish(): boolean {
    clearTimeout(this.mergeTimer);
    this.mergeTimer = undefined;
    const status = this.status();
    const text = JSON.stringify(status);
    if (text === this.sent) return false;
    this.sent = text;
    this.clients.broadcast([status]);
    return true;
  }

  private status(): Status {
    const { standing, authorizations, mutes, ...rest } = this.source.read();
    const frontends = this.queue.frontends().all;
    return {
      type: "status",
      registered: standing === "registered",
      standing,
      ...rest,
      frontends: frontends.length,
      unannounced: frontends.filter(({ kind }) => kind === "legacy").length,
      requests: this.queue
        .requests()
        .map(({ handle, actionId, message, state, app, summary, requester }) => ({
          cookie: handle,
          action_id: actionId,
          // For our own `sudo`, polkit's message is all about `env`.
          message: summary?.command ? summary.headline : message,
          state,
          app,
          asker: summary?.asker || requester.name || undefined,
        })),
      authorizations,
      mutes,
    };
  }
}
