package main

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/models/builtin"
	"github.com/ecosweep/ecosweep/sweep"
)

// comparison is a study that is timed against the baselines.
type comparison struct {
	title string
	study source
	// The warm loop solves this many evenly spread stretches of neighbouring points, each of this length.
	stretches, length int
	// coldPoints is the number of evenly spread points for the other loops; 0 gives them the same stretches.
	coldPoints int
	// table has a row for each point, and pose gives the problem behind one.
	table string
	pose  func(ctx context.Context, s *sweep.Study, rows *frame.Frame, row int) (point, error)
	glpk  bool
	// primal has the warm loop use the primal simplex method.
	primal bool
	// target is the least ratio to the best loop that is aimed for, or 0.
	target float64
}

func (c comparison) run(ctx context.Context, b *bench) error {
	path, err := c.study(b)
	if err != nil {
		return err
	}
	r, err := b.wholeRun(ctx, c.title, path)
	if err != nil {
		return err
	}
	rows, err := frame.ReadFile(filepath.Join(r.dir, c.table+".arrow"))
	if err != nil {
		return err
	}
	study, err := sweep.Load(ctx, path, sweep.Options{Kinds: builtin.Kinds()})
	if err != nil {
		return err
	}
	var loops []loopTime
	timeLoop := func(solve baseline, picked []int) error {
		sample := make([]point, len(picked))
		for k, row := range picked {
			if sample[k], err = c.pose(ctx, study, rows, row); err != nil {
				return err
			}
		}
		cpu, err := extrapolate(ctx, solve, sample, rows.Len())
		loops = append(loops, loopTime{cpu, len(sample)})
		return err
	}

	neighbours := spread(rows.Len(), c.stretches, c.length)
	apart := neighbours
	if c.coldPoints > 0 {
		apart = spread(rows.Len(), c.coldPoints, 1)
	}
	if err := timeLoop(cold, apart); err != nil {
		return fmt.Errorf("the cold loop: %w", err)
	}
	kept := highs.New()
	defer kept.Close()
	if err := timeLoop(warm(kept, highs.Options{PrimalSimplex: c.primal}), neighbours); err != nil {
		return fmt.Errorf("the warm loop: %w", err)
	}
	if c.glpk {
		if err := timeLoop(glpk(b.scratch), apart); err != nil {
			return fmt.Errorf("the GLPK loop: %w", err)
		}
	}
	model := r.manifest.Model
	b.report.addComparison(c, count(int64(model.Variables))+" × "+count(int64(model.Rows)), r.cpu, loops)
	return nil
}

// spread picks stretches of rows, each from the middle of its share of them all.
func spread(rows, stretches, length int) (picked []int) {
	for k := range stretches {
		first := max(0, (2*k+1)*rows/(2*stretches)-length/2)
		for row := first; row < min(first+length, rows); row++ {
			picked = append(picked, row)
		}
	}
	return slices.Compact(picked)
}

// poseResult is the problem of a row of `results`, as the study itself gives it.
func poseResult(ctx context.Context, s *sweep.Study, rows *frame.Frame, row int) (point, error) {
	p, err := s.Problem(ctx, rows.Column("scenario").Ints[row], rows.Column("point").Ints[row])
	return point{problem: p, want: rows.Column("objective").Floats[row]}, err
}

// poseLevel bounds a measure that is minimised to the row's level.
func poseLevel(measure string) func(context.Context, *sweep.Study, *frame.Frame, int) (point, error) {
	return func(ctx context.Context, s *sweep.Study, rows *frame.Frame, row int) (point, error) {
		p, err := s.Problem(ctx, rows.Column("scenario").Ints[row], sweep.NoPoint)
		if err != nil {
			return point{}, err
		}
		p.AddRow("level", math.Inf(-1), measureOf(p, measure), rows.Column(fmt.Sprintf("limit[%s]", measure)).Floats[row])
		return point{problem: p, want: rows.Column("objective").Floats[row]}, nil
	}
}

// poseFollower is the follower's problem, with its ties broken for a leader who minimises a measure.
func poseFollower(leader string) func(context.Context, *sweep.Study, *frame.Frame, int) (point, error) {
	return func(ctx context.Context, s *sweep.Study, rows *frame.Frame, row int) (point, error) {
		p, err := poseResult(ctx, s, rows, row)
		p.want, p.tieBreak, p.wantTie = rows.Column("follower_objective").Floats[row], leader, p.want
		return p, err
	}
}

// poseStep is the one solve by which an ε-constraint loop gets from a point of the frontier of the
// variables f1 and f2 to the next: f2 must rise, and is weighted just enough to break ties in f1.
func poseStep(ctx context.Context, s *sweep.Study, rows *frame.Frame, row int) (point, error) {
	p, err := s.Problem(ctx, 0, sweep.NoPoint)
	if err != nil {
		return point{}, err
	}
	term := func(name string, coef float64) models.Term {
		return models.Term{Var: slices.IndexFunc(p.Variables, func(v models.Variable) bool { return v.Name == name }), Coef: coef}
	}
	f1, f2 := rows.Column("f1").Floats, rows.Column("f2").Floats
	least, weight := 0.0, f2[len(f2)-1]-f2[0]+1
	if row > 0 {
		least = f2[row-1] + 1
	}
	p.AddRow("epsilon", least, models.Expr{Terms: []models.Term{term("f2", 1)}}, math.Inf(1))
	p.AddMeasure("augmented", "", "", models.Expr{Terms: []models.Term{term("f1", weight), term("f2", 1)}})
	p.Objective, p.Maximize = "augmented", true
	return point{problem: p, want: weight*f1[row] + f2[row]}, nil
}
