// Package discover is scenario discovery: it finds ranges of a finished study's parameters in which
// a condition holds. The method is PRIM, from Friedman and Fisher, "Bump hunting in high-dimensional
// data" (1999), with the measures of Bryant and Lempert, "Thinking inside the box" (2010).
//
// PRIM leaves it to a person to pick a box from the peeling trajectory and to strike its weak limits.
// Here the pick is the box of greatest binomial likelihood, and a limit stays only if it passes a test.
package discover

import (
	"context"
	"math"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

// Options say what to look for.
type Options struct {
	// Where is the condition that makes a row a case of interest.
	Where string
	Table string
	// Parameters are patterns of the columns that may be limited; none means all that the study varies.
	Parameters []string
	// Boxes is the most to find.
	Boxes int
	// Density is the share of cases that a box should reach, where the data allow it.
	Density float64
	// Significance is the accepted chance that a box limits a parameter that plays no part.
	Significance float64
	// Cells bounds the values that are held, at about 20 bytes each. A larger table is sampled.
	Cells int
}

// Defaults returns the usual options, without a condition. The density is the EMA Workbench's threshold.
func Defaults() Options {
	return Options{Table: "results", Boxes: 5, Density: 0.8, Significance: 0.01, Cells: 48 << 20}
}

// Result is the boxes found.
type Result struct {
	Where string
	// Rows were examined, and the condition holds in Cases of them.
	Rows, Cases int
	// Parameters is the number that could be limited.
	Parameters int
	Boxes      []Box
	// Warnings say what was left out.
	Warnings []string
}

// Box is a limit on each of some parameters. Its figures are over all the rows, whatever other boxes hold.
type Box struct {
	// Limits come in order of importance.
	Limits      []Limit
	Rows, Cases int
	// NewRows and NewCases are those that no earlier box holds.
	NewRows, NewCases int
	// Coverage is the share of all cases that lie in the box; Density, the share of its rows that are cases.
	Coverage, Density float64
	// Trajectory is the boxes met in peeling, among the rows that the earlier boxes left.
	Trajectory []Step
	Scatter    *Scatter // nil where the box has no plane to be drawn in
}

// Step is a box on a peeling trajectory.
type Step struct{ Coverage, Density float64 }

// Limit is the values of one parameter that a box holds.
type Limit struct {
	Parameter, Unit string
	// Low and High are both included. They are Least and Greatest, the parameter's extremes, at an open end.
	Low, High, Least, Greatest float64
	// Values are the texts in the box, and Others the rest; both nil for a number.
	Values, Others []string
	// DensityWithout is the box's density without this limit, and PValue the chance of the difference.
	DensityWithout, PValue float64
}

// Find looks for boxes in a table of an output folder. Faults of the options are input errors.
func Find(ctx context.Context, dir string, m *manifest.Manifest, o Options) (*Result, error) {
	d, err := load(ctx, dir, m, o)
	if err != nil {
		return nil, err
	}
	r := &Result{Where: o.Where, Rows: d.total.rows, Cases: d.total.cases, Parameters: len(d.parameters), Warnings: d.warnings}
	r.Boxes, err = cover(ctx, d, o)
	return r, err
}

// Covered is the number of cases that lie in any box.
func (r *Result) Covered() (cases int) {
	for _, b := range r.Boxes {
		cases += b.NewCases
	}
	return cases
}

// Frame has a row for each limit of each box.
func (r *Result) Frame() *frame.Frame {
	f := frame.New(
		frame.Field{Name: "box", Type: frame.Int}, frame.Field{Name: "parameter", Type: frame.Text},
		frame.Field{Name: "low", Type: frame.Float}, frame.Field{Name: "high", Type: frame.Float}, frame.Field{Name: "values", Type: frame.Text},
		frame.Field{Name: "coverage", Type: frame.Float}, frame.Field{Name: "density", Type: frame.Float}, frame.Field{Name: "p_value", Type: frame.Float},
	)
	for i, b := range r.Boxes {
		for _, l := range b.Limits {
			if l.Values != nil {
				l.Low, l.High = math.NaN(), math.NaN()
			}
			f.Column("box").Ints = append(f.Column("box").Ints, int64(i))
			for name, text := range map[string]string{"parameter": l.Parameter, "values": strings.Join(l.Values, "|")} {
				f.Column(name).Texts = append(f.Column(name).Texts, text)
			}
			for name, number := range map[string]float64{"low": l.Low, "high": l.High, "coverage": b.Coverage, "density": b.Density, "p_value": l.PValue} {
				f.Column(name).Floats = append(f.Column(name).Floats, number)
			}
		}
	}
	return f
}
