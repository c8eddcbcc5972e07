# Every corner of cost against CO2 against land: an exact LP frontier with three objectives
model: {kind: file, path: model.lp}
measures:
  co2: {expression: 220 gas + 25 wood + 70 heat_pumps + 10 solar + 160 waste + 8 insulation, unit: t}
  land: {expression: 0.1 gas + 40 wood + 1.5 heat_pumps + 0.8 solar + 0.2 waste, unit: ha}
analysis:
  kind: frontier
  objectives: [{minimize: cost}, {minimize: co2}, {minimize: land}]
  points: exact
