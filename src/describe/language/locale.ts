// Chooses the language from the environment. quickshell/parts/language.js does the same for the dialog,
// and one test checks both against the same cases.

/** For a language or region with no catalogue of its own, the one that serves its readers better than English. */
const NEAREST = new Map(
  Object.entries({
    zh_HK: "zh_TW",
    zh_MO: "zh_TW",
    zh: "zh_CN",
    pt: "pt_BR",
    no: "nb",
    nn: "nb",
    iw: "he",
    in: "id",
  }),
);
const LOCALE = /^([a-z]{2,3})(?:[_-]([A-Za-z0-9]+))?(?:\.[\w-]*)?(@\w+)?$/;

function namesFor(locale: string): string[] {
  if (/^(C|POSIX)(\.|$)/.test(locale)) return ["en"];
  const [, language, region, modifier = ""] = LOCALE.exec(locale) ?? [];
  if (!language) return [];
  const plain = region ? [`${language}_${region.toUpperCase()}`, language] : [language];
  return [
    ...plain.map((name) => name + modifier),
    ...plain,
    ...plain.flatMap((name) => NEAREST.get(name) ?? []),
  ];
}

/** The names of the catalogues to try, best first. An empty list means English. */
export function wantedLanguages({ LANGUAGE, LC_ALL, LC_MESSAGES, LANG }: NodeJS.ProcessEnv): string[] {
  const locale = LC_ALL || LC_MESSAGES || LANG || "C";
  // As in gettext, LC_ALL=C asks for English whatever LANGUAGE says.
  if (locale === "C" || locale === "POSIX") return [];
  const names = [...new Set((LANGUAGE || locale).split(":").flatMap(namesFor)), "en"];
  return names.slice(0, names.indexOf("en")).filter((name) => !/^en[_@]/.test(name));
}
