export interface Verdict {
  /** A warning is worth knowing, and prompts still work. */
  status: "ok" | "warning" | "fault";
  detail: string;
  remedy?: string;
}

export const ok = (detail: string): Verdict => ({ status: "ok", detail });
export const warning = (detail: string, remedy: string): Verdict => ({ status: "warning", detail, remedy });
export const fault = (detail: string, remedy: string): Verdict => ({ status: "fault", detail, remedy });
