# Which depots to open, by cost and CO2: an exact mixed-integer frontier of points and segments
model: {kind: file, path: model.lp}
measures:
  co2:
    unit: t
    expression: >-
      31 north_harbour + 22 north_rail + 48 north_quarry + 12 north_digester +
      28 east_harbour + 19 east_rail + 55 east_quarry + 7 east_digester +
      36 south_harbour + 16 south_rail + 52 south_quarry + 10 south_digester
analysis:
  kind: frontier
  objectives: [{minimize: cost}, {minimize: co2}]
  points: exact
