model: {kind: file, path: large.lp.gz}
scenarios:
  design: random
  samples: 200
  vary:
    first_demand: {target: "rhs[demand_0]", uniform: [10, 90]}
    second_supply: {target: "rhs[supply_1]", uniform: [40, 130]}
    first_cost: {target: "cost[s0_0]", uniform: [5, 60]}
keep: []
