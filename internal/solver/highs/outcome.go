package highs

// Status is how a run ended.
type Status uint8

// The statuses.
const (
	Unknown Status = iota // HiGHS gave up, or failed
	Optimal
	Infeasible
	Unbounded // or infeasible: HiGHS does not always tell them apart
	TimeLimit
	NodeLimit
)

// Outcome is what HiGHS claims after a run.
type Outcome struct {
	Status Status
	// X is nil unless HiGHS has a solution that it takes for feasible.
	X []float64
	// Bound is a MILP's proven lower bound.
	Bound float64
	// RowDual and Basis are those of an optimal LP.
	RowDual []float64
	Basis   []byte
}
