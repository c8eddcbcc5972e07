model: {kind: file, path: model.lp}
scenarios:
  design: table
  path: futures.csv
  delimiter: tab
  vary:
    fee: {target: "cost[x]", mode: scale}
analysis:
  kind: frontier
  objectives: [{minimize: cost}, {minimize: co2, step: 0.5}, {maximize: jobs}, {minimize: land}]
  points: 100
  limits:
    co2: {values: [1.28e9, 1.29e9]}
    jobs: {range: {from: 0, to: 10, points: 3}}
keep: []
