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
	// BoxMargin is the share of an objective's range by which a solution must beat the ends of a piece of a
	// mixed-integer frontier. Less lets a solver's tolerances bring the neighbouring piece in, and more can hide a solution.
	BoxMargin = 1e-6
	// LeastBoxMargin is that margin as a share of the objective's size, which must stay well above a row's rounding.
	LeastBoxMargin = 2e-8
	// OffLattice is the share of a step by which a value may miss a multiple of it, as integers are only nearly whole.
	OffLattice = 1e-4

	// SameCorner is the share of the terms' ranges by which a plan must lie outside the known near-optimal
	// region to be a corner of it. Less takes a solver's rounding for corners.
	SameCorner = 1e-8
	// LeastRange is the share of a term's size that its range counts as at least, in that comparison.
	LeastRange = 1e-4

	// SamePiece is the relative difference within which two answers cost the follower the same at some prices.
	// It is below a tie between optima, so that the answers which meet at a corner do tie there.
	SamePiece = 1e-10
	// LinearCost is how far, relatively, a cost may be from linear in the prices. More is no rounding.
	LinearCost = 1e-10
	// CostRounding is the error of a cost at a corner's prices, relative to the parts that are summed in it.
	// A cost that cancels to within it is zero, and answers that differ by no more tie.
	CostRounding = 1e-12
	// CornerDual is the share of the largest dual below which a follower's dual may be the rounding of a corner's prices.
	CornerDual = 1e-7
	// CornerAgreement is Agreement for the leader's objective at a corner. In a large model further answers
	// all but tie there, and two solvers draw the line between them differently.
	CornerAgreement = 1e-3
	// RoundPrice is the relative distance within which a corner's price is moved to one of ten digits.
	RoundPrice = 1e-14
	// LeastAngle is the angle, in radians, below which two boundaries of regions are too near parallel to place a corner by.
	LeastAngle = 1e-6

	// SameCost is the relative rounding within which costs are a mixture of two others, or two answers cost the same.
	SameCost = 1e-12
	// InsideMixture is the least share of each of two costs in a mixture that counts as strictly between them.
	InsideMixture = 1e-6
	// Steering is the share of the leader's objective by which a MILP's tie-break may fall short, in
	// return for keeping the follower's objective in it to guide the search.
	Steering = 1e-7
)
