// Package tolerance holds every tolerance of the solver layer, each with its reason.
// docs/solver.md has the same as a table.
package tolerance

// The checks that every answer must pass, in the model's own units.
const (
	// RowMiss is by how much a row or bound may be missed: ten times what HiGHS allows itself. It
	// shrinks with a row whose coefficients are all below 1.
	RowMiss = 1e-6
	// RowMissShare adds to it, as a share of Σ|a·x|, the error of a factorisation.
	RowMissShare = 1e-9
	// Roundoff is the rounding error of one number or a short sum, as a share of its size. It takes
	// the place of RowMissShare where every term is whole, so that only the bound can be off.
	Roundoff = 1e-15
	// Snap is how near to a bound or to zero a value must be to count as noise.
	Snap = 1e-12
	// PriceNoise is the share of the largest price below which a price is rounding error.
	PriceNoise = 1e-13
	// ReducedCostNoise is the share of its terms' sizes below which a reduced cost is rounding error.
	ReducedCostNoise = 1e-10
	// StrayPrice bounds, as a share of the terms' sizes, a price on a bound that does not exist.
	StrayPrice = 1e-6
	// DualityGap is how far, as a share of Σ|c·x|, the prices' bound may lie from the objective.
	DualityGap = 1e-7
	// BoundMiss is how far a MILP's checked optimum may lie above HiGHS's bound, in the scaled
	// objective: HiGHS prunes what is within 1e-6 of its best solution.
	BoundMiss = 2e-6
	// BoundMissShare adds to it a share of Σ|c·x|.
	BoundMissShare = 1e-9
	// LastResortShare takes the place of BoundMissShare when the difference comes from no integer,
	// and so only from the rows' tolerance.
	LastResortShare = 1e-6
	// HarmlessRounding is by how much rounding an integer may move a row or the objective unremarked.
	HarmlessRounding = 1e-9
)

// What HiGHS is asked for.
const (
	// HighsDual is tighter than HiGHS's 1e-7, which stops short of corners of a frontier.
	HighsDual = 1e-9
	// HighsTight is for feasibility and integrality, after an answer has failed its check.
	HighsTight = 1e-9
)

// Objectives that are optimised in turn.
const (
	// Tie is the relative difference within which two values of a goal are the same optimum.
	Tie = 1e-9
	// Rounding is the error of a long sum, as a share of its terms' sizes. Where large terms cancel,
	// the value alone does not show it.
	Rounding = 1e-14
)

// Our own simplex methods, in a scaled model whose coefficients and costs are near 1.
const (
	// Primal is by how much a basic variable may pass a bound.
	Primal = 1e-9
	// PrimalShare is the share of the largest value that is added to it for rounding error.
	PrimalShare = 1e-14
	// Dual is by how much a reduced cost may have the wrong sign, where the largest cost is near 1.
	Dual = 1e-11
	// SparseDual is the same for large models, whose costs spread so widely that the typical one is made 1.
	SparseDual = 1e-10
	// Pivot is the smallest entry to pivot on; a smaller one would magnify rounding error past Primal.
	Pivot = 1e-8
	// PivotAgreement is how far, relatively, a pivot computed from its row may be from that computed
	// from its column before the factors count as worn.
	PivotAgreement = 1e-7
	// Perturbation is the size of the changes to costs or bounds that break ties in a ratio test.
	// They are undone before an answer is given.
	Perturbation = 1e-6
	// Singular is the size below which a pivot of the factorisation counts as zero.
	Singular = 1e-10
	// PivotShare is the share of the largest entry of its row or column that such a pivot must have.
	PivotShare = 0.1
	// Cancellation is the share of its terms below which a sum is taken for zero.
	Cancellation = 1e-13
	// Negligible is the size below which an entry of a solved vector is dropped.
	Negligible = 1e-16
	// SparseNegligible is the same for large models, where noise that is kept spreads and costs time.
	SparseNegligible = 1e-14
	// SubstitutionShare is the least share of an equation's largest coefficient that presolve divides by.
	SubstitutionShare = 0.01
)

// Proofs of bounds and of infeasibility.
const (
	// StrayShare is the share of its terms' sizes up to which a sum counts as zero where it
	// multiplies a missing bound.
	StrayShare = 1e-9
	// StrayFloor is the same in absolute terms.
	StrayFloor = 1e-14
	// ProofShare is the margin that a proof needs over the rounding error of its terms.
	ProofShare = 1e-13
)

// Our own branch and bound.
const (
	// Whole is how near to a whole number a value must be not to be branched on.
	Whole = 1e-9
	// Improvement is the share of Σ|c·x| by which a solution must be better to be looked for.
	Improvement = 1e-12
	// StepShort is by how much, as a share, a better solution may fall short of the objective's step.
	StepShort = 1e-6
	// FinestStep is the smallest step of an objective, as a share of its largest cost; exact
	// remainders of arbitrary numbers end below it.
	FinestStep = 0x1p-44
	// LeafShare is how far, as a share of Σ|c·x|, a leaf's solution may lie from its proven bound.
	LeafShare = 1e-10
	// BranchDistance is the least move of a branch from which its cost is learnt; below it the quotient is noise.
	BranchDistance = 1e-4
	// DefiningShare is the least share of an equation that a variable needs to be taken out by it. A
	// smaller one would multiply the costs, and their errors.
	DefiningShare = 1e-9
	// NearTie is the share of Σ|c·x| above the best known solution up to which a narrowing of the
	// integers holds. It covers the tie-breaks that follow a solve.
	NearTie = 2e-7
	// BlockSafety is the share that is added to it for the rounding error of the blocks' bounds.
	BlockSafety = 2e-9
)
