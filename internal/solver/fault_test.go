package solver

import (
	"context"
	"errors"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/internal/solver/highsproc"
)

// marketSplit is a small MILP that branch and bound cannot finish, though any point is a solution.
func marketSplit() *Model {
	const rows, n = 6, 50
	r := seeded(1)
	cost, limits := make([]float64, n+2*rows), make(bounds, n+2*rows)
	var matrix [][]float64
	for i := range rows {
		row := make([]float64, len(cost)+2)
		for k := range n {
			row[k+1], limits[k] = between(r, 0, 99), binary
			row[0] += row[k+1] / 2
		}
		row[len(row)-1] = row[0]
		for side, k := range []int{n + 2*i, n + 2*i + 1} {
			cost[k], limits[k], row[k+1] = 1, positive, float64(1-2*side)
		}
		matrix = append(matrix, row)
	}
	m := dense(cost, limits, matrix...)
	for k := range n {
		m.Integer[k] = true
	}
	return m
}

func smallLP() *Model {
	return dense([]float64{1, 2}, bounds{{0, 1}, positive}, []float64{3, 1, 1, inf})
}

// meddler stands between a solver and its real child, and may act before each run or change its outcome.
type meddler struct {
	*highsproc.Client
	before func()
	after  func(highsproc.Request, *highs.Outcome)
}

func (m *meddler) Run(ctx context.Context, r highsproc.Request) (highs.Outcome, error) {
	if m.before != nil {
		m.before()
	}
	out, err := m.Client.Run(ctx, r)
	if m.after != nil && err == nil {
		m.after(r, &out)
	}
	return out, err
}

func meddledSolver(t *testing.T, settings Settings) (*Solver, *meddler) {
	s, m := newSolver(t, settings), &meddler{Client: &highsproc.Client{}}
	s.child = m
	return s, m
}

// signalNextRuns sends a signal to the child before each of the next runs.
func (m *meddler) signalNextRuns(t *testing.T, runs int, signal syscall.Signal) {
	m.before = func() {
		runs--
		if runs < 0 {
			return
		}
		if _, err := m.Client.Run(t.Context(), highsproc.Request{Model: smallLP()}); err != nil {
			t.Fatal(err)
		}
		if err := syscall.Kill(m.PID(), signal); err != nil {
			t.Fatal(err)
		}
	}
}

func TestALostChildCostsNoAnswer(t *testing.T) {
	s, child := meddledSolver(t, Settings{Mode: Plain})
	child.signalNextRuns(t, mostLosses-1, syscall.SIGKILL)
	if got := mustSolve(t, s, smallLP(), Hints{}); got.Status != Optimal || got.Objective != 5 || !s.Disturbed() {
		t.Errorf("got %+v, disturbed %v", got, s.Disturbed())
	}
	s.Reset(Settings{Mode: Plain})
	if got := mustSolve(t, s, smallLP(), Hints{}); got.Objective != 5 || s.Disturbed() {
		t.Errorf("after Reset: %+v, disturbed %v", got, s.Disturbed())
	}
}

func TestAChildThatAlwaysDiesCostsOneSolve(t *testing.T) {
	s, child := meddledSolver(t, Settings{Mode: Plain})
	child.signalNextRuns(t, mostLosses, syscall.SIGKILL)
	if got := mustSolve(t, s, smallLP(), Hints{}); got.Status != Failed || !strings.Contains(got.Message, "solver process died (signal: killed)") {
		t.Errorf("got %+v", got)
	}
	if got := mustSolve(t, s, smallLP(), Hints{}); got.Status != Optimal {
		t.Errorf("the next solve: %+v", got)
	}
}

func TestAFrozenChildEndsAtTheTimeLimit(t *testing.T) {
	t.Parallel()
	s, child := meddledSolver(t, Settings{Mode: Plain, TimeLimit: time.Second})
	child.signalNextRuns(t, 1, syscall.SIGSTOP)
	if got := mustSolve(t, s, marketSplit(), Hints{}); got.Status != TimeLimit {
		t.Errorf("got %+v", got)
	}
}

func TestTimeLimitKeepsTheBestSolution(t *testing.T) {
	t.Parallel()
	m := marketSplit()
	s := newSolver(t, Settings{TimeLimit: 300 * time.Millisecond})
	for range 2 {
		if got := mustSolve(t, s, m, Hints{Start: m.Lower}); got.Status != TimeLimit || got.X == nil || got.Gap <= 0 || got.Message == "" {
			t.Errorf("got %+v", got)
		}
	}
}

func TestAGapIsReported(t *testing.T) {
	m := marketSplit()
	m.Offset = 10000
	for _, mode := range modes {
		got := mustSolve(t, newSolver(t, Settings{Mode: mode, Gap: 0.05}), m, Hints{})
		if got.Status != Optimal || !(got.Gap > 0 && got.Gap <= 0.05) {
			t.Errorf("mode %d: got %+v", mode, got)
		}
	}
}

func TestCancelEndsASolve(t *testing.T) {
	for _, s := range solverPerMode(t) {
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		_, err := s.Solve(ctx, marketSplit(), Hints{})
		cancel()
		if !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("got %v", err)
		}
		if got := mustSolve(t, s, smallLP(), Hints{}); got.Objective != 5 {
			t.Errorf("the next solve: %+v", got)
		}
	}
}

func TestLeastViolationDecidesWhenHiGHSGivesUp(t *testing.T) {
	for limit, want := range map[float64]Status{1.999: Infeasible, 2: Failed} {
		m := smallLP()
		m.Upper[1] = limit
		s, child := meddledSolver(t, Settings{Mode: Plain})
		child.after = func(r highsproc.Request, out *highs.Outcome) {
			if len(r.Model.Cost) == len(m.Cost) {
				*out = highs.Outcome{}
			}
		}
		if got := mustSolve(t, s, m, Hints{}); got.Status != want {
			t.Errorf("limit %v: got %+v", limit, got)
		}
	}
}

func TestFalseClaimsAreCaught(t *testing.T) {
	lies := map[string]func(*highs.Outcome){
		"infeasible":      func(out *highs.Outcome) { *out = highs.Outcome{Status: highs.Infeasible} },
		"unbounded":       func(out *highs.Outcome) { *out = highs.Outcome{Status: highs.Unbounded} },
		"a broken row":    func(out *highs.Outcome) { out.X[0], out.X[1], out.Bound = 0, 0, 0 },
		"a worse optimum": func(out *highs.Outcome) { out.X[0], out.X[1] = 0, 3 },
	}
	for name, lie := range lies {
		for _, m := range []*Model{smallLP(), integers(smallLP(), 0, 1)} {
			s, child := meddledSolver(t, Settings{Mode: Plain})
			child.after = func(r highsproc.Request, out *highs.Outcome) {
				if !r.Options.NoPresolve {
					lie(out)
				}
			}
			if got := mustSolve(t, s, m, Hints{}); got.Status != Optimal || got.Objective != 5 {
				t.Errorf("presolve claims %s: got %+v", name, got)
			}
			if name == "a broken row" {
				child.after = func(_ highsproc.Request, out *highs.Outcome) { lie(out) }
				if got := mustSolve(t, s, m, Hints{}); got.Status != Failed || got.X != nil {
					t.Errorf("every run claims %s: got %+v", name, got)
				}
			}
		}
	}
}
