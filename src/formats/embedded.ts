import { inflateSync } from "fflate";

/** The bytes of what the build has packed into a text. */
export function unpackEmbedded(text: string): Uint8Array {
  const signs = atob(text);
  return inflateSync(new Uint8Array(signs.length).map((_, index) => signs.charCodeAt(index)));
}
