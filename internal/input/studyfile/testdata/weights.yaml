model: {kind: pet, path: tables}
scenarios:
  design: grid
  vary:
    application: {values: [filament, batting]}
analysis:
  kind: weights
  draws: exact
  seed: 7
  terms: ["reduce[*]", "use[*]", mesh]
  tradeoff: [{minimize: co2}, {minimize: effort}]
