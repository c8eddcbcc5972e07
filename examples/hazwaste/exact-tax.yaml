# The exact best tax for each recycling price, where study.yaml tries eight levels of it
model: {kind: hazwaste, path: tables}
set:
  plan: paper                  # a large incinerator in Santa Clara, a recycler in San Mateo
  incineration_price: 220.92   # that incinerator's average cost at full capacity
  accounts: "yes"              # split the authority's income, and total each facility's intake
analysis:
  kind: bilevel
  leader:
    minimize: social_cost
    choose:
      offsite_price: {values: [245.8, 290, 330]}
      tax: {between: [0, 105]}
  follower: {minimize: firm_cost}
  ties: optimistic
