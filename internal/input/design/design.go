// Package design lays out scenarios over a study's parameters. A scenario is computed from the
// seed and its index alone, so a design of any size needs no memory and any worker can take any part.
package design

import (
	"fmt"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
)

// The kinds of design, as the study file names them.
const (
	Grid   = "grid"
	Table  = "table"
	Random = "random"
	LHS    = "lhs"
	Sobol  = "sobol"
	Morris = "morris"
)

// The limits lie far above real use, and catch a slip of the finger before it fills a disk.
const (
	// MaxPoints bounds the scenarios of a design, and the points of a study.
	MaxPoints = 1_000_000_000
	// MaxParameters bounds the parameters of a design.
	MaxParameters = 1000
)

// Design is a numbered list of scenarios. It is safe for concurrent use.
type Design interface {
	Len() int64
	// At fills out with each parameter's value in a scenario.
	At(index int64, out []spreadsheet.Value)
	// IsText reports whether any of a parameter's values is not a number.
	IsText(parameter int) bool
	// Probes returns the values of a parameter to validate before a run.
	Probes(parameter int) []spreadsheet.Value
}

// Plan describes any design but a table.
type Plan struct {
	Kind    string
	Samples int64
	Seed    uint64
	Levels  int      // of a Morris design; even
	Values  []Values // of each parameter; Levels in a grid
}

// Len is the number of scenarios. It is a float so that no product overflows.
func (p Plan) Len() float64 {
	k := float64(len(p.Values))
	switch p.Kind {
	case Grid:
		product := 1.0
		for _, values := range p.Values {
			if levels, ok := values.(Levels); ok {
				product *= float64(levels.Len())
			}
		}
		return product
	case Sobol:
		return float64(p.Samples) * (k + 2)
	case Morris:
		return float64(p.Samples) * (k + 1)
	}
	return float64(p.Samples)
}

// New returns the planned design.
func New(p Plan) (Design, error) {
	if p.Len() > MaxPoints || len(p.Values) > MaxParameters {
		return nil, fmt.Errorf("a design is limited to %d scenarios and %d parameters", MaxPoints, MaxParameters)
	}
	shared := space{values: p.Values, size: int64(p.Len())}
	switch p.Kind {
	case Grid:
		return newGrid(shared)
	case Random:
		return &random{shared, parameterKeys(p.Seed, len(p.Values))}, nil
	case LHS:
		return newLatinHypercube(shared, p.Seed), nil
	case Sobol:
		return &saltelli{shared, newSobolSequence(2*len(p.Values), p.Seed)}, nil
	case Morris:
		return &Trajectories{shared, p.Levels, key(p.Seed)}, nil
	}
	return nil, fmt.Errorf("no design of the kind %q can be computed", p.Kind)
}

// space is what every computed design has.
type space struct {
	values []Values
	size   int64
}

func (s space) Len() int64                               { return s.size }
func (s space) IsText(parameter int) bool                { return s.values[parameter].IsText() }
func (s space) Probes(parameter int) []spreadsheet.Value { return s.values[parameter].Probes() }

// grid is the full product of its parameters' levels, the last varying fastest.
type grid struct {
	space
	levels []Levels
}

func newGrid(shared space) (Design, error) {
	g := &grid{space: shared}
	for i, values := range shared.values {
		levels, ok := values.(Levels)
		if !ok {
			return nil, fmt.Errorf("parameter %d of a grid is a distribution", i+1)
		}
		g.levels = append(g.levels, levels)
	}
	return g, nil
}

func (g *grid) At(index int64, out []spreadsheet.Value) {
	for i := len(g.levels) - 1; i >= 0; i-- {
		count := g.levels[i].Len()
		out[i] = g.levels[i].At(index % count)
		index /= count
	}
}

// FromColumns returns the table design whose scenario i takes element i of each column.
// There is at least one column, and all have the same length.
func FromColumns(columns []List) Design { return listed(columns) }

type listed []List

func (l listed) Len() int64                               { return l[0].Len() }
func (l listed) IsText(parameter int) bool                { return l[parameter].IsText() }
func (l listed) Probes(parameter int) []spreadsheet.Value { return l[parameter].Probes() }

func (l listed) At(index int64, out []spreadsheet.Value) {
	for i, column := range l {
		out[i] = column[index]
	}
}
