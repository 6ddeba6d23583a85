import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { current } from "../../playground/state/asked.ts";
import { reduce } from "../../playground/state/reduce.ts";
import { shownOf } from "../../playground/state/shown.ts";
import { INITIAL } from "../../playground/state/state.ts";
import { rivalsOf } from "../../playground/state/tables.ts";
import { partsOf } from "../../playground/view/wording.ts";
import { jobsOf } from "../../playground/work/jobs.ts";
import { Store } from "../../playground/work/store.ts";
import { readTables } from "../../src/entries/tables.ts";
import { solve } from "../../src/index.ts";
import { expectClose, seeded, seedsOr, until } from "../support/helpers.js";
import { COSTS, CUSTOMERS, SITES, workbook } from "../support/playground.js";

const drop = (files) => ({
  type: "drop",
  files: Object.entries(files).map(([name, content]) => new File([content], name)),
});
const typing = (name, text) => ({ type: "type", name, text });
const BOTH = drop({ "a.csv": SITES, "b.csv": CUSTOMERS });

async function outputOf(job) {
  const actions = [];
  await job.run(new AbortController().signal, (action) => actions.push(action));
  return actions;
}

/** The state once each action has been taken, and its work is done. */
async function after(state, ...actions) {
  for (const action of actions) {
    state = reduce(state, action);
    for (let [job] = jobsOf(state); job; [job] = jobsOf(state))
      state = (await outputOf(job)).reduce(reduce, state);
  }
  return state;
}

const usesOf = ({ tables }) => Object.fromEntries(tables.map(({ id, use }) => [id, use]));

describe("whatever is shown as current is the answer to what is asked", () => {
  const FILES = {
    "a.csv": [SITES, SITES.replace("900", "90"), SITES.replace("Dale,51,0,600,S\n", "")],
    "b.csv": [CUSTOMERS, CUSTOMERS.replace("0.2,9", "0.2,90"), "Name,Latitude,Longitude,Demand\nP,99,0,1"],
    "c.csv": [SITES.replace(/^([A-D])/gm, "New $1").replace("700", "100")],
    "note.pdf": ["%PDF-1.4"],
  };
  /** Good texts, and bad ones. */
  const TEXTS = {
    asked: [["cost", "cost", "coverage", "sites", "farthest"], []],
    maxOpen: [
      ["", "1", "2"],
      ["0", "1.5"],
    ],
    count: [
      ["1", "2"],
      ["", "0"],
    ],
    within: [
      ["60", "150", "400"],
      ["", "x"],
    ],
    share: [["", "50", "80"], ["150"]],
    fixedCost: [["", "10", "5000"], ["1,5"]],
    rate: [["", "3"], ["-1"]],
    unit: [["", "mi"], []],
    speed: [["", "50"], ["0"]],
    budget: [["", "1400"], ["-5"]],
  };
  const FIELDS_OF = {
    cost: ["maxOpen", "fixedCost", "rate"],
    coverage: ["count", "within"],
    sites: ["within", "share"],
    farthest: ["count"],
  };

  function randomAction(state, random) {
    const pick = (list) => list[random.below(list.length)];
    const [kind, id] = [random.below(20), pick(state.tables)?.id];
    const [file, name] = [pick(Object.keys(FILES)), pick(Object.keys(TEXTS))];
    if (kind < 2 || !id) return drop({ [file]: pick(FILES[file]) });
    if (kind < 4)
      return {
        type: pick(["replace", "join"]),
        id: state.tables.findLast(({ rivals }) => rivals.length)?.id ?? id,
      };
    if (kind < 5)
      return pick([
        { type: "remove", id },
        { type: "use", id, use: pick(["customers", "unused"]) },
      ]);
    if (kind < 6) return { type: "column", id: "b.csv", role: "demand", heading: pick(["none", "Demand"]) };
    if (kind < 8) return { type: "site", id: pick(["Ash", "Birch", "Dale"]) };
    if (kind < 9) return { type: "set", to: { today: pick([[], ["Ash"], ["Birch", "Dale"]]) } };
    return typing(
      name,
      pick(TEXTS[name][Number(random.below(8) === 0 && name !== "asked" && name !== "unit")]),
    );
  }

  /** By the public interface, from what the visitor sees. Undefined where there should be no plan. */
  async function freshPlan({ typed, tables, forced, arrivals }) {
    const names = [...FIELDS_OF[typed.asked], "speed", "budget"];
    const isBad = (name) =>
      TEXTS[name][1].includes(typed[name]) && !(name === "count" && typed.count === "" && typed.budget);
    const used = tables.filter(({ use }) => use !== "unused");
    if (names.some(isBad) || arrivals.length > 0 || used.some((table) => rivalsOf(table, used).length > 0))
      return undefined;
    const { count, share, fixedCost, rate, speed, ...options } = Object.fromEntries(
      names.filter((name) => typed[name]).map((name) => [name, Number(typed[name])]),
    );
    const given = { fixedCost, rate, speed, unit: typed.unit || undefined, columns: {} };
    for (const { use, file, columns } of used) {
      given[use] = { tables: [...(given[use]?.tables ?? []), await file.text()] };
      if (columns.demand) given.columns[`${use}.demand`] = columns.demand;
    }
    const { problem } = await readTables(given);
    const named = (forcing) => problem.siteIds.filter((id) => forced.get(id) === forcing);
    const goal = typed.asked;
    return solve(problem, {
      maxOpen: count,
      ...options,
      goal,
      share: share && share / 100,
      open: named("open"),
      closed: named("closed"),
    });
  }

  test("under random actions, with answers that come late, twice and out of order", async () => {
    let [plans, blanks] = [0, 0];
    for (let seed = 0; seed < seedsOr(40); seed++) {
      const [random, late] = [seeded(seed), []];
      let state = await after(INITIAL, BOTH, typing("count", "2"), typing("within", "150"));
      for (let step = 0; step < 60; step++) {
        const [job] = jobsOf(state);
        if (job && random.below(4) > 0) late.push(...(await outputOf(job)));
        if (random.below(2) === 0) state = reduce(state, randomAction(state, random));
        for (let times = random.below(3); times > 0 && late.length > 0; times--) {
          const at = random.below(2) ? late.length - 1 : random.below(late.length);
          state = reduce(state, random.below(4) ? late.splice(at, 1)[0] : late[at]);
        }
        // Now and then the work is let finish, and then there must be a plan if there is one.
        const isSettled = step % 10 === 9;
        if (isSettled) state = await after(state, { type: "set", to: {} });
        const shown = shownOf(state)?.plan;
        // Two joined tables with columns of their own are past what the public options can say.
        const isOwn = state.tables.some(
          ({ use, columns }, at, all) =>
            columns.demand && all.some((it, own) => own !== at && it.use === use),
        );
        if (!(shown || isSettled) || isOwn) continue;
        const [fresh, label] = [await freshPlan(state).catch(() => undefined), `seed ${seed}, step ${step}`];
        expect(shown?.status, label).toBe(fresh?.status);
        if (fresh)
          expect(shown.goal?.value ?? shown.cost, label).toBeCloseTo(fresh.goal?.value ?? fresh.cost, 6);
        [plans, blanks] = [plans + Boolean(fresh), blanks + !fresh];
      }
    }
    expect(Math.min(plans, 5 * blanks)).toBeGreaterThan(3 * seedsOr(40));
  });

  test("a search that was cut off for another question is no answer when its own comes back", async () => {
    let searches = 0;
    const slowFirst = (job) => ({
      ...job,
      async run(signal, dispatch) {
        if (job.slot === "plan" && searches++ === 0) await until(() => signal.aborted);
        await job.run(signal, dispatch);
      },
    });
    const statuses = new Set();
    const store = new Store(
      (state) => statuses.add(shownOf(state)?.plan.stopReason),
      (state) => jobsOf(state).map(slowFirst),
    );
    store.dispatch(BOTH);
    await until(() => searches > 0);
    for (const text of ["1", ""]) store.dispatch(typing("maxOpen", text));
    await until(() => shownOf(store.state));
    expect([searches, [...statuses]]).toEqual([2, [undefined, "optimal"]]);
  });
});

test("the choices that follow a drop hold, however late its files are looked at", async () => {
  const sample = { ...BOTH, type: "sample", name: "Any", typed: { maxOpen: "1" } };
  const limits = [{ kind: "atMostPer", heading: "Region", value: "1" }];
  const earlier = [typing("rate", "9"), typing("decimal", ",")];
  const later = [typing("rate", "9"), typing("decimal", "."), { type: "limits", limits }, sample];
  const choicesOf = ({ typed, limits, sample }) => ({ typed, limits, sample });
  for (const first of [sample, BOTH]) {
    const before = await after(INITIAL, first, ...earlier);
    for (let count = 1; count <= later.length; count++) {
      const actions = [BOTH, ...later.slice(0, count)];
      const hasty = await after(actions.reduce(reduce, before), { type: "set", to: {} });
      expect(choicesOf(hasty), `${first.type}, ${count}`).toEqual(choicesOf(await after(before, ...actions)));
    }
  }
});

test("a search that was stopped can be run again", async () => {
  let state = reduce(await after(INITIAL, BOTH), typing("maxOpen", "2"));
  await jobsOf(state)[0].run(AbortSignal.abort(), (action) => (state = reduce(state, action)));
  expect([shownOf(state).plan.stopReason, jobsOf(state)]).toEqual(["aborted", []]);
  expect(shownOf(await after(state, { type: "again", slot: "plan" })).plan.status).toBe("optimal");
});

describe("the list of files", () => {
  const PLACES = "name,lat,lon\nA,50,1\nB,51,2\n";
  const stored = (name) => ({ [name]: readFileSync(`test/stored/v1/${name}`) });

  test.each([
    [{ "sites.csv": CUSTOMERS, "customers.csv": SITES }, ["customers", "sites"]],
    [{ "shops.csv": PLACES, "Depots 2026.csv": PLACES }, ["customers", "sites"]],
    [{ "sites.csv": CUSTOMERS, "towns.csv": CUSTOMERS }, ["sites", "customers"]],
    [{ "north.csv": CUSTOMERS, "south.csv": CUSTOMERS }, ["customers", "customers"]],
    [
      { "sites.csv": COSTS, "m.csv": ",A,B\nP,1,2\nQ,3,4", "links.csv": "from,to,km\na,b,1\nb,c,2" },
      ["costs", "costs", "roads"],
    ],
    [
      { "today.csv": "Name\nAsh\nDale", "notes.csv": "Made by\nsomeone", "x.dbf": "?" },
      ["today", "unused", "unused"],
    ],
    [
      {
        "p.csv": "customer,site,demand,distance,cost\nP,A,1,2,2\nQ,A,1,3,3",
        "t.csv": "customer,site,demand,distance,cost\nP,A,1,2,2\nQ,A,1,3,3\nP,B,1,4,4\nQ,B,1,1,1",
      },
      ["today", "costs"],
    ],
    [{ "cap.txt": "1 1\n5 2\n1 3", "sites.txt": SITES }, ["benchmark", "sites"]],
    ...["plan.csv", "plan.json", "plan.geojson", "split-plan.csv", "unserved-plan.xlsx"].map((name) => [
      stored(name),
      ["today"],
    ]),
  ])("%#: uses go by the headings first, and the names last", async (files, uses) => {
    const state = reduce(INITIAL, drop(files));
    const found = usesOf((await outputOf(jobsOf(state)[0])).reduce(reduce, state));
    expect(Object.keys(files).map((name) => found[name])).toEqual(uses);
  });

  test("each list of a JSON object, and each sheet, is a row", async () => {
    const lists = JSON.stringify({ shops: [{ x: 0, y: 0, demand: 1 }], depots: [{ x: 0, y: 1, rent: 1 }] });
    expect(usesOf(await after(INITIAL, drop({ "all.json": lists })))).toEqual({
      "all.json#depots": "sites",
      "all.json#shops": "customers",
    });
    const book = workbook({ Notes: "Read me\nfirst", One: CUSTOMERS, Two: SITES });
    expect(usesOf(await after(INITIAL, drop({ "b.xlsx": book })))).toEqual({
      "b.xlsx#Notes": "unused",
      "b.xlsx#One": "customers",
      "b.xlsx#Two": "sites",
    });
  });

  test("joined tables keep columns of their own", async () => {
    const state = await after(
      INITIAL,
      drop({
        "a.csv": SITES,
        "east.csv": "Name,Latitude,Longitude,Demand,Beds\nV,53,-4,2,80",
        "west.csv": "Name,Latitude,Longitude,Demand,Beds\nU,52,-4,1,70",
      }),
      { type: "column", id: "west.csv", role: "demand", heading: "Beds" },
      { type: "column", id: "east.csv", role: "demand", heading: "Demand" },
    );
    expect([...shownOf(state).problem.demands]).toEqual([2, 70]);
  });

  test("a file that has changed on disk is named", async () => {
    const state = await after(INITIAL, drop({ "a.csv": SITES, "b.csv": CUSTOMERS }));
    state.tables[1].file.arrayBuffer = () => Promise.reject(new Error("NotReadableError"));
    expect(current(await after(state, typing("unit", "mi")), "reading").error).toMatch(
      /^b\.csv: The file has changed/,
    );
  });

  test("the rate leaves a handling cost alone, as the command's does", async () => {
    const [sites, customers] = ["sites", "customers"].map((name) =>
      readFileSync(`examples/warehouses/${name}.csv`),
    );
    const columns = { size: "Size", handling: "Handling" };
    const choices = Object.entries(columns).map(([role, heading]) => ({
      type: "column",
      id: "s.csv",
      role,
      heading,
    }));
    const state = await after(
      INITIAL,
      drop({ "s.csv": sites, "c.csv": customers }),
      ...choices,
      typing("rate", "0.12"),
    );
    const { problem } = await readTables({ sites, customers, columns, rate: 0.12 });
    expectClose(shownOf(state).plan.cost, (await solve(problem)).cost);
  });
});

test.each([
  [
    "No allowed site can serve 15 customers `within` 100: a, b.",
    "No allowed site can serve 15 customers [within 100]: a, b.",
  ],
  [
    "No plan reaches `share` 0.57 of the demand `within` 2.5.",
    "No plan reaches [57%] of the demand [within 2.5].",
  ],
  ["It takes more than `maxOpen` 3.", "It takes more than [“Most sites”] 3."],
  [
    "If it cannot be used, give `blank` forbidden.",
    "If it cannot be used, give [“A blank cost is: Forbidden”].",
  ],
  ['It is 9 with `decimal` ",", or so.', "It is 9 with [“Decimal mark: Comma”], or so."],
  [
    "If it is, give `columns` 'demand=No. of beds'",
    "If it is, choose “No. of beds” for Demand under [Columns]",
  ],
  [
    "Name them with `columns` lat=HEADING,lon=HEADING, or give `costs`.",
    "Name them by choosing Latitude and Longitude under [Columns], or give costs.",
  ],
  [
    "So. --capacities split or single keeps to them.",
    "So. [“Capacities: May split”] or [“Capacities: One site each”] keeps to them.",
  ],
  ["None was found. Give it more time, or use `prove`.", "None was found."],
])("a message names the page's controls: %s", (message, expected) => {
  expect(
    partsOf(message, false)
      .map((part) => (part.control ? `[${part.text}]` : part))
      .join(""),
  ).toBe(expected);
});
