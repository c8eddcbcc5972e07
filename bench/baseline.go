package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ecosweep/ecosweep/internal/input/modelfile"
	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/internal/solver/lexico"
	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/models"
)

const (
	agreement = 1e-6
	// tieAgreement is wider, since optima that nearly tie move the second objective.
	tieAgreement = 1e-5
)

// point is one point of a study as a user's loop would pose it, with ecosweep's answer.
type point struct {
	problem *models.Problem
	want    float64
	// tieBreak names a measure to minimise among the optima, or is empty.
	tieBreak string
	wantTie  float64
}

// A baseline returns the CPU time that it takes for one point, building the model aside.
type baseline func(context.Context, point) (time.Duration, error)

// extrapolate returns the time for all points. The sample's first counts once, since it starts cold
// even in a warm loop; the others stand for the rest.
func extrapolate(ctx context.Context, solve baseline, sample []point, all int) (time.Duration, error) {
	var first, others time.Duration
	for k, p := range sample {
		took, err := solve(ctx, p)
		if err != nil {
			return 0, fmt.Errorf("sample %d: %w", k, err)
		}
		if ctx.Err() != nil {
			return 0, ctx.Err()
		}
		if k == 0 {
			first = took
		} else {
			others += took
		}
	}
	return first + time.Duration(float64(others)/float64(max(1, len(sample)-1))*float64(all-1)), nil
}

// cold gives each solve a new HiGHS, with its default options but for a gap of 0.
func cold(_ context.Context, p point) (time.Duration, error) {
	return solvePoint(p, func(m *lp.Model) (highs.Outcome, error) {
		h := highs.New()
		defer h.Close()
		return loadAndRun(h, m, highs.Options{})
	})
}

// warm keeps one HiGHS, and applies only the changes.
func warm(h *highs.Instance, options highs.Options) baseline {
	return func(_ context.Context, p point) (time.Duration, error) {
		return solvePoint(p, func(m *lp.Model) (highs.Outcome, error) { return loadAndRun(h, m, options) })
	}
}

func loadAndRun(h *highs.Instance, m *lp.Model, options highs.Options) (highs.Outcome, error) {
	if err := h.Load(m); err != nil {
		return highs.Outcome{}, err
	}
	return h.Run(options), nil
}

func solvePoint(p point, solve func(*lp.Model) (highs.Outcome, error)) (took time.Duration, err error) {
	m := lp.FromProblem(p.problem)
	stage := func(e models.Expr, sign, want, tolerance float64) (float64, error) {
		m.SetObjective(e, sign)
		began := threadTime()
		out, err := solve(m)
		took += threadTime() - began
		if err != nil {
			return 0, err
		}
		if out.Status != highs.Optimal {
			return 0, fmt.Errorf("HiGHS ends with status %d where ecosweep has %v", out.Status, want)
		}
		return e.Value(out.X), agree("HiGHS", e.Value(out.X), want, tolerance)
	}
	first, sign := measureOf(p.problem, p.problem.Objective), 1.0
	if p.problem.Maximize {
		sign = -1
	}
	optimum, err := stage(first, sign, p.want, agreement)
	if err != nil || p.tieBreak == "" {
		return took, err
	}
	slack := lexico.Tie * math.Abs(optimum)
	m.AddRow(optimum-first.Constant-slack, first.Terms, optimum-first.Constant+slack)
	_, err = stage(measureOf(p.problem, p.tieBreak), 1, p.wantTie, tieAgreement)
	return took, err
}

// glpk runs glpsol on a file for each point.
func glpk(dir string) baseline {
	return func(ctx context.Context, p point) (time.Duration, error) {
		model, solution := filepath.Join(dir, "point.lp"), filepath.Join(dir, "point.sol")
		var text strings.Builder
		if err := modelfile.WriteLP(&text, p.problem); err != nil {
			return 0, err
		}
		if err := os.WriteFile(model, []byte(text.String()), 0o600); err != nil {
			return 0, err
		}
		command := exec.CommandContext(ctx, "glpsol", "--lp", model, "--write", solution)
		if _, err := output(command); err != nil {
			return 0, err
		}
		got, err := glpkOptimum(solution)
		if err != nil {
			return 0, err
		}
		return cpuTime(command), agree("GLPK", got, p.want, agreement)
	}
}

// glpkOptimum reads the line "s mip ROWS COLUMNS STATUS OBJECTIVE" of a solution file.
func glpkOptimum(path string) (float64, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return 0, err
	}
	for line := range strings.Lines(string(data)) {
		if fields := strings.Fields(line); len(fields) == 6 && fields[0] == "s" && fields[4] == "o" {
			return strconv.ParseFloat(fields[5], 64)
		}
	}
	return 0, fmt.Errorf("%s holds no optimum", path)
}

func agree(solver string, got, want, tolerance float64) error {
	if math.Abs(got-want) <= tolerance*max(1, math.Abs(want)) {
		return nil
	}
	return fmt.Errorf("%s finds %v where ecosweep has %v", solver, got, want)
}

// measureOf returns the expression of a measure that the benchmark's own studies name.
func measureOf(p *models.Problem, name string) models.Expr {
	return p.Measures[slices.IndexFunc(p.Measures, func(m models.Measure) bool { return m.Name == name })].Expr
}
