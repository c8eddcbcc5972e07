# The paper's table 2: today's economy (A) beside the least CO2 (C1, C2) and the least landfill (L1, L2)
model: {kind: wio, path: tables}
measures:
  load_ratio: on_co2 * ratio[co2] + on_landfill * ratio[landfill_volume]
scenarios: {design: table, path: cases.csv}
analysis: {kind: solve, minimize: load_ratio}
