import type { Device, Method } from "./types.ts";

// PAM has no field for the method, only words. The result is a guess, and never counts towards consent.
const PASSWORD = /passw|passphrase|mot de passe|contraseña|senha|парол|密码|パスワード/i;
const FINGERPRINT = /finger|swipe|empreinte|doigt|huella|dedo|impronta|отпечат|палец|指纹|指紋/i;
const KEY =
  /fido|u2f|yubikey|security (key|token)|sicherheitsschl|\btouch\b|\btap\b|\bPIN\b|your (key|device)|(challenge|response) #\d/i;

export function methodOfNotice(text: string): Method {
  if (FINGERPRINT.test(text)) return "FINGERPRINT";
  return KEY.test(text) ? "FIDO" : "NONE";
}

export function methodOfPrompt(text: string): Method {
  const device = PASSWORD.test(text) ? "NONE" : methodOfNotice(text);
  return device === "NONE" ? "PASSWORD" : device;
}

export function isDevice(method: Method): method is Device {
  return method === "FIDO" || method === "FINGERPRINT";
}
