# The exact best tolls: every pair from 0 to 8 is covered, not only listed levels
model: {kind: file, path: model.lp}
analysis:
  kind: bilevel
  leader:
    maximize: bridge_toll * bridge + tunnel_toll * tunnel
    choose:
      bridge_toll: {between: [0, 8]}
      tunnel_toll: {between: [0, 8]}
  follower:
    minimize: driving + bridge_toll * bridge + tunnel_toll * tunnel
  ties: optimistic # with `pessimistic`, the same revenue is only a limit
