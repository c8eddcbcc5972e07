model: {kind: file, path: model.lp}
scenarios: {design: sobol, samples: 8, vary: {"rhs[demand]": {uniform: [1, 2]}}}
analysis:
  kind: bilevel
  leader:
    maximize: toll * flow
    choose:
      toll: {range: {from: 0, to: 10, step: 1}}
      lanes: {target: "upper[flow]", mode: scale, values: [1, 2]}
    constraints: [flow >= 1]
  follower: {minimize: cost + toll * flow}
  ties: pessimistic
  tradeoff: []
