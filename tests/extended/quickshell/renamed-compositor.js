import { desktop } from "../../e2e/setup.js";

/** Logs in again with the compositor's process under another name, so that the dialog takes it for that compositor. */
export async function logInUnderName(compositor, name) {
  const wrapper = `/usr/local/bin/${compositor}`;
  await desktop.logout();
  await desktop.root(`ln -s /usr/bin/${compositor} /usr/local/bin/${name}`);
  await desktop.root(`cat > ${wrapper}; chmod 755 ${wrapper}`, `#!/bin/sh\nexec ${name} "$@"\n`);
  await desktop.login();
  await desktop.restartAgent();
}
