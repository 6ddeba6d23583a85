// The package's main calls. Every host must give the text that Node 20 gives.
module.exports = async function answers({ main, direct, core, tables, problems, roads }) {
  const small = main.generateProblem({ sites: 40, customers: 90, seed: 3 });
  const random = main.generateProblem({ family: "koerkel-ghosh", sites: 60, customers: 60 });
  const brief = ({ cost, lowerBound, open, evaluations }) => [cost, lowerBound, open.join(), evaluations];
  const evaluator = await core.createEvaluator(small, { size: 2 });
  evaluator.plan(1).fill(1, 0, 5);
  const search = await core.createLocalSearch(small);
  const swarm = await core.createSwarm(small, { algorithm: "khanesar", iterations: 9 });
  while (!swarm.done) swarm.step();
  const { problem } = await tables.readTables({ sites: "name,x,y,fixed\na,0,0,1\nb,3,4,9" });
  const trips = await roads.readRoads({ roads: "from,to,minutes\na,b,2\nb,c,3\nc,d,4" });
  const sphere = await main.optimize({
    ...problems.testProblem("sphere", { shuffled: true }),
    algorithm: "icpso",
    iterations: 5,
  });
  return JSON.stringify([
    small.siteIds.length,
    brief(await main.solve(small)),
    brief(await direct.solve(direct.changeProblem(small, { fixedCosts: small.fixedCosts.map(Math.sqrt) }))),
    brief(await main.solve(random, { iterations: 6, threads: 2 })),
    brief(await main.solve(small, { algorithm: "bpso", iterations: 20 })),
    brief(
      await main.solve(main.generateProblem({ sites: 1100, customers: 1100 }), { iterations: 2, threads: 2 }),
    ),
    brief(await main.solve(trips.problem, { goal: "farthest", maxOpen: 2, spacing: 6 })),
    [...evaluator.evaluate()].join(),
    search.flip(3),
    [swarm.bestCost, swarm.computedEvaluations],
    main.evaluate(problem, ["a"]).cost,
    main.parseInstance("1 1\n5 2\n1 3").fixedCosts[0],
    sphere.value,
    await main.solve(small, { maxOpen: 0 }).catch((error) => error instanceof main.InfeasibleError),
  ]);
};
