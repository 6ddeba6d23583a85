// The command that gives the plan on show.
export type Flags = Record<string, string | number | boolean | undefined>;

/** For a POSIX shell. */
const quoted = (text: string): string =>
  /^[\p{L}\p{N}_.=,:/+-]+$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

/** Ids, or pairs of a role and a heading, with commas between. Undefined if there are none. */
export function listFlag(items: (string | string[])[]): string | undefined {
  const guarded = (text: string) => (text.includes(",") ? `"${text}"` : text);
  return items.map((item) => [item].flat().map(guarded).join("=")).join(",") || undefined;
}

export function commandLine(command: "solve" | "sweep", file: string | undefined, flags: Flags): string {
  const words = Object.entries(flags).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (value === undefined || value === false) return [];
    if (value === true) return [flag];
    return String(value).startsWith("-") ? [quoted(`${flag}=${value}`)] : [flag, quoted(String(value))];
  });
  return ["swarmloc", command, ...(file ? [quoted(file.replace(/^-/, "./-"))] : []), ...words].join(" ");
}
