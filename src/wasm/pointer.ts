declare const pointer: unique symbol;

/** An address in Wasm memory. Only this folder makes one or does arithmetic on it. */
export type Pointer = number & { readonly [pointer]: true };

export const ABSENT = 0 as Pointer;
