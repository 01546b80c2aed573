/** Whether a file of quickshell/ belongs in a copy for a user's shell. */
export const isInstalledQml = (name: string): boolean =>
  /\.(qml|m?js|json|sh|py)$/.test(name) && !/^shell\.qml$|(^|\/)tsconfig\.json$/.test(name);
