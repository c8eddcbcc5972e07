model: {kind: file, path: transport.lp}
scenarios:
  design: random
  samples: 1000
  vary:
    first_demand: {target: "rhs[demand_0]", uniform: [10, 90]}
    second_supply: {target: "rhs[supply_1]", uniform: [40, 130]}
    first_cost: {target: "cost[ship_0_0]", uniform: [5, 60]}
keep: []
