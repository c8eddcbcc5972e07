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
	// MaxParameters bounds the entries that a study file lists.
	MaxParameters = 1000
	// MaxColumns bounds the parameters of a design, which a wide table or a draw for each match makes many.
	MaxColumns = 250_000
)

// mostParameters is the limit of the designs whose every sample has a scenario for each parameter,
// so that their tables grow with the square of that number.
var mostParameters = map[string]int{Sobol: 1000, Morris: 10_000}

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
	// Correlations are those of a random or Latin hypercube design, each pair once. Other pairs have none.
	Correlations []Correlation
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

func (p Plan) check() error {
	most, isLimited := mostParameters[p.Kind]
	switch {
	case len(p.Values) > MaxColumns:
		return fmt.Errorf("the design has %d parameters, and the limit is %d", len(p.Values), MaxColumns)
	case isLimited && len(p.Values) > most:
		return fmt.Errorf("a %s design solves a scenario for each parameter in every sample, and is limited to %d parameters; for these %d use random or lhs",
			p.Kind, most, len(p.Values))
	case p.Len() > MaxPoints:
		return fmt.Errorf("the design has %.4g scenarios, and the limit is %d", p.Len(), MaxPoints)
	case len(p.Correlations) > 0 && p.Kind != Random && p.Kind != LHS:
		return fmt.Errorf("the parameters of a %s design cannot be correlated", p.Kind)
	}
	return nil
}

// New returns the planned design.
func New(p Plan) (Design, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	shared := space{values: p.Values, size: int64(p.Len())}
	switch p.Kind {
	case Grid:
		return newGrid(shared)
	case Random, LHS:
		return newSample(shared, p)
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
