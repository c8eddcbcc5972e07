// Package solver gives checked answers to LPs and MILPs. HiGHS runs in a child process, so that a
// crash or a hang costs one solve, and nothing that it says is passed on unchecked.
package solver

import (
	"time"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/models"
)

// Model is the problem to solve. Callers change it in place between solves; the solver finds what differs.
type Model = lp.Model

// FromProblem converts a problem's variables and rows. The costs are zero.
func FromProblem(p *models.Problem) *Model { return lp.FromProblem(p) }

// Mode says how much a solver may do to be fast.
type Mode uint8

// The modes.
const (
	Fast  Mode = iota // warm starts and every shortcut
	Plain             // a cold HiGHS solve each time
	Audit             // as Plain, with presolve off
)

// Settings hold for every solve of a task.
type Settings struct {
	Gap       float64       // relative
	TimeLimit time.Duration // of one solve; 0 for none
	Mode      Mode
}

// Hints go with one solve.
type Hints struct {
	// Start is a point that may be feasible. It is checked before it is used.
	Start []float64
	// Basis is an earlier Solver.Basis of a model of the same shape, from which an LP starts.
	Basis []byte
}

// Status is how a solve ended.
type Status uint8

// The statuses.
const (
	Optimal Status = iota
	Infeasible
	Unbounded
	TimeLimit
	Failed
)

// Result is a checked answer. Its slices belong to the caller.
type Result struct {
	Status Status
	// X satisfies the model, and its integers are whole. It is set when Optimal, and at a TimeLimit
	// if a solution was found.
	X []float64
	// Objective is computed from X.
	Objective float64
	// Gap is the relative distance to the proven bound: 0 for a proven optimum, NaN if unknown.
	Gap float64
	// RowDual and ColDual are the objective's change per unit increase of the bound that binds:
	// positive at a lower bound, negative at an upper one, and exactly zero when within the noise.
	// Only an LP has them, which a model is when all its integers are fixed.
	RowDual, ColDual []float64
	// Message explains a status other than Optimal.
	Message string
}
