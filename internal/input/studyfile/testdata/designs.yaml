model: {kind: file, path: model.lp}
scenarios:
  design: lhs
  samples: 100
  vary:
    rate: {loguniform: [0.01, 0.1]}
    demand: {normal: [100, 30], bounds: [0, null]}
    regime: {values: [1, 2], weights: [3, 1]}
    price: {target: "cost[gen_*]", mode: scale, uniform: [0.8, 1.2], each: true}
  correlate:
    - {between: [rate, demand], rank: -0.4}
  cross:
    tax: {values: [0, 50]}
keep: {variables: ["cap_*"], duals: [demand]}
