import type { PROFILES } from "./profiles.js";

export type LinkRole = "from" | "to" | "length" | "minutes" | "speed" | "oneway";

/** What every step is told. */
export interface Terms {
  travel: keyof typeof PROFILES;
  by: "time" | "distance" | undefined;
  /** The unit that was asked for, and how many of it, or of kilometres, are in a kilometre. */
  unit: string | undefined;
  perKm: number;
  /** In units an hour, for links that have none of their own. */
  speed: number | undefined;
  /** No trip is longer. */
  reach: number;
  threads: number;
  columns: Partial<Record<LinkRole, string>>;
  /** Tells of progress, gives the event loop a turn if one is due, and throws once the work is aborted. */
  report(stage: "reading" | "searching", share: number): Promise<void>;
  /** Whether that threw this. */
  isOwn(error: unknown): boolean;
  notes: string[];
  warnings: string[];
}
