# At the paper's prices: the authority's income from tax and from user charges, and what each facility takes in
model: {kind: hazwaste, path: tables}
set:
  plan: paper
  incineration_price: 220.92
  offsite_price: 245.8
  tax: 105
  accounts: "yes"
analysis: {kind: solve, minimize: firm_cost}
