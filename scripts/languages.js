export async function buildLanguages() {}
