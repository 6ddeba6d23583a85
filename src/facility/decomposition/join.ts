/** An option of a component, against its cheapest: how many more sites it opens, and how much more it costs. */
export interface Change {
  count: number;
  cost: number;
}

interface Choice<Own> {
  cost: number;
  change?: Own;
  before?: Choice<Own>;
}

/**
 * Takes at most one change from each menu, at the least cost with `penaltyOf` their whole count. Where that comes to
 * `leeway` or more, it gives `leeway` and no changes. No cost or penalty may be negative.
 */
export function join<Own extends Change>(
  menus: Own[][],
  penaltyOf: (count: number) => number,
  leeway: number,
): { cost: number; changes: Own[]; work: number } {
  let byCount = new Map<number, Choice<Own>>([[0, { cost: 0 }]]);
  let work = 0;
  for (const menu of menus) {
    const next = new Map(byCount);
    for (const [count, before] of byCount) {
      for (const change of menu) {
        const cost = before.cost + change.cost;
        if (cost < (next.get(count + change.count)?.cost ?? leeway))
          next.set(count + change.count, { cost, change, before });
      }
    }
    work += 60 * byCount.size * menu.length;
    byCount = next;
  }
  let [cost, best]: [number, Choice<Own>?] = [leeway];
  for (const [count, choice] of byCount) {
    if (choice.cost + penaltyOf(count) < cost) [cost, best] = [choice.cost + penaltyOf(count), choice];
  }
  const changes: Own[] = [];
  for (let choice = best; choice?.change; choice = choice.before) changes.push(choice.change);
  return { cost, changes, work };
}
