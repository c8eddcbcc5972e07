# The paper's figure 1: the frontiers of the two eco-efficiency factors, with today's economy at (1, 1)
model: {kind: wio, path: tables}
scenarios:
  design: grid
  vary:
    options: {values: [treatment, treatment+recycling]}
analysis:
  kind: frontier
  objectives: [{minimize: landfill_volume}, {minimize: co2}]
  points: 100
  tradeoff: [{maximize: "factor[landfill_volume]"}, {maximize: "factor[co2]"}]
