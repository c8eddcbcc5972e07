// Package tolerance holds the tolerances of the analyses. Those of a solve, and of a tie between
// optima, are the solver's. docs/solver.md has a table of them all.
package tolerance

const (
	// Agreement is the relative difference that two right answers to one problem may have. An audit
	// allows it, and a level counts as beyond the best possible only by more.
	Agreement = 1e-6
	// SameOptimum is the relative difference within which two solves held an objective at the same value,
	// so that an audit can compare the next objective too.
	SameOptimum = 1e-12
	// LeastSize stands in for the size of a smaller value in a relative margin, which would otherwise vanish at zero.
	LeastSize = 1e-3

	// SameValue is the relative difference within which two values are equal when dominance is decided.
	// With less, a solver's rounding would keep weakly dominated points.
	SameValue = 1e-9
	// SameNearZero is that difference as a share of the objective's largest value, which matters near zero.
	SameNearZero = 1e-12
	// ConstantShare is how much of an objective's constant counts towards its size: it adds only the rounding of a sum.
	ConstantShare = 1e-3

	// SameSum is the relative difference below which two weighted sums are equal.
	SameSum = 1e-9
	// LeastWeight is added to weights of zero, whose terms could otherwise take any value.
	LeastWeight = 1e-6

	// CornerDepth is how far below a chord, relative to the objectives' sizes, a point must lie to be a corner.
	// Less takes rounding for corners, and more loses shallow ones.
	CornerDepth = 1e-11
	// LevelNoise is the relative rounding of an objective's value, within which it meets a level.
	LevelNoise = 1e-13
	// Straightness is how far, relative to the first objective's change, an LP frontier may be from
	// a tangent and still count as on it. It bounds the error of an interpolated level.
	Straightness = 1e-9
	// OffLattice is the share of a step by which a value may miss a multiple of it, as integers are only nearly whole.
	OffLattice = 1e-4

	// SameCost is the relative rounding within which costs are a mixture of two others, or two answers cost the same.
	SameCost = 1e-12
	// InsideMixture is the least share of each of two costs in a mixture that counts as strictly between them.
	InsideMixture = 1e-6
	// Steering is the share of the leader's objective by which a MILP's tie-break may fall short, in
	// return for keeping the follower's objective in it to guide the search.
	Steering = 1e-7
)
