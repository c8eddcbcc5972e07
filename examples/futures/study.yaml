# Deep uncertainty: three insulation policies meet the same 1,000 futures; then find where they fail
model: {kind: file, path: model.lp}
scenarios:
  design: lhs
  samples: 1000
  vary:
    winter: {target: "rhs[demand[winter]]", normal: [320, 50], bounds: [220, 450], unit: GWh}
    gas_supply: {target: "upper[gas[winter]]", uniform: [60, 300], unit: GWh}
    gas_price: {target: "cost[gas[*]]", loguniform: [30, 160], unit: EUR/MWh}
    forest: {target: "rhs[forest]", values: [120, 40], weights: [3, 1], unit: GWh}
    pump_cost: {target: "cost[pump[*]]", mode: scale, triangular: [0.8, 1, 1.4], each: true}
  correlate:
    - {between: [gas_supply, gas_price], rank: -0.5}
  cross:
    insulated: {target: "fix[insulation]", values: [0, 30, 60], unit: GWh}
keep: {variables: ["gas[*]"]}
