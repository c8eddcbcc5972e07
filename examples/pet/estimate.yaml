# What today's bottles are fit for, as flakes from a line with every other module
model: {kind: pet, path: tables}
fix:
  "reduce[*]": 0
  "use[*]": 1
  "use[pelletizing]": 0
  mesh: 0
analysis: {kind: solve}   # every variable is fixed, so the measures are the answer
