declare const HOVER_TEXTS: Readonly<Record<string, string>>;

/**
 * One line about each tag and source, by how it is written: `!patch`, `env:` or `file(`. The build collects them from
 * the `@hover` comments in tags/, so they stand beside what they describe and a load never carries them.
 */
export const MANUAL = HOVER_TEXTS;
