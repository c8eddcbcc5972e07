package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/models/builtin"
	"github.com/ecosweep/ecosweep/sweep"
)

// comparison is a study that is timed against the baselines.
type comparison struct {
	title string
	// study is a file under the reference data, or a study's text in which SHARED stands for that folder.
	study string
	// The baselines solve this many evenly spread stretches of neighbouring points, each of this length.
	stretches, length int
	// table has a row for each point, and pose gives the problem behind one.
	table string
	pose  func(ctx context.Context, s *sweep.Study, rows *frame.Frame, row int) (point, error)
	glpk  bool
	// target is the least ratio to the plain baseline that is aimed for, or 0.
	target float64
}

func (c comparison) run(ctx context.Context, b *bench) error {
	path, err := b.studyFile(c.study)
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
	var sample []point
	for _, row := range spread(rows.Len(), c.stretches, c.length) {
		p, err := c.pose(ctx, study, rows, row)
		if err != nil {
			return err
		}
		sample = append(sample, p)
	}

	kept := highs.New()
	defer kept.Close()
	baselines := []baseline{plain, warm(kept)}
	if c.glpk {
		baselines = append(baselines, glpk(b.scratch))
	}
	times := make([]time.Duration, len(baselines))
	for k, solve := range baselines {
		if times[k], err = extrapolate(ctx, solve, sample, rows.Len()); err != nil {
			return err
		}
	}
	b.report.addComparison(c, r.wall, len(sample), times)
	return nil
}

func (b *bench) studyFile(study string) (string, error) {
	if !strings.Contains(study, "\n") {
		return filepath.Join(b.shared, study), nil
	}
	relative, err := filepath.Rel(b.scratch, b.shared)
	if err != nil {
		return "", err
	}
	path := filepath.Join(b.scratch, "study.yaml")
	return path, os.WriteFile(path, []byte(strings.ReplaceAll(study, "SHARED", relative)), 0o600)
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
