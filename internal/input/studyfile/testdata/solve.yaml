model: {kind: iswm, path: tables, encoding: shift_jis, delimiter: ";", decimal: comma}
set:
  interest: 0.06
  plan: paper
fix:
  "build[expand_compost_1]": 1
measures:
  weighted: economic_cost + 2 environmental_cost
  buried: {expression: 0.001 landfilled, unit: kt}
constraints:
  - landfilled <= 2e6
scenarios:
  design: morris
  samples: 1e3
  seed: 18446744073709551615
  levels: 6
  vary:
    gate_fee: {target: "facilities[landfill_*].operating_cost", mode: scale, uniform: [0.8, 1.5]}
    inflation: {triangular: [0.01, 0.03, 0.08], unit: 1/year}
    haulage: {target: [a, b], mode: add, normal: [0, 2]}
    price: {lognormal: [0, 0.25]}
    plan: {values: [paper, 1.50, true]}
    years: {range: {from: 1, to: 2, step: 0.1}}
analysis: {kind: solve, maximize: total_cost}
solver: {gap: 0.01, time_limit: 90s}
keep: [variables, duals]
