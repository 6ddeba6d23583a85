export function findProgram(...names: string[]): string | undefined;
export const CHROMIUM: string | undefined;
