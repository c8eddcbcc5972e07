# Every corner of the region of wind and solar capacity that lies within 5% of the least cost
model: {kind: file, path: model.lp}
analysis: {kind: alternatives, slack: 0.05, terms: [wind, solar], directions: exact}
