model: {kind: file, path: transport.lp}
measures:
  first_plant: ship_0_0 + ship_0_1 + ship_0_2 + ship_0_3 + ship_0_4 + ship_0_5
analysis:
  kind: frontier
  objectives: [{minimize: cost}, {maximize: first_plant}]
  points: 30
keep: []
