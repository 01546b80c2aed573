import type { Device, Method } from "./types.ts";

// PAM does not say which module is speaking, so the method is guessed from the text. The guess chooses an icon, and
// whether a password is checked beside a device or held for later. The consent rule never uses it.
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
