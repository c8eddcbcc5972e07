# Near-optimal alternatives: how little and how much wind, solar and storage fit within 1% and 5% of the least cost
model: {kind: file, path: model.lp}
analysis:
  kind: alternatives
  slack: [0.01, 0.05]
  terms: [wind, solar, battery, gas]
  directions: 20 # beyond each term's least and most; try `extremes`
