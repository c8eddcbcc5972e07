package design

import (
	"fmt"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
)

// Crossed meets every future with every policy, the policy changing fastest. Its parameters are the
// futures' and then the policies'. More futures leave the earlier scenarios as they are.
type Crossed struct {
	Futures, Policies Design
	// Uncertain is the number of the futures' parameters.
	Uncertain int
}

// Cross returns the futures, which have that many parameters, crossed with the grid of the policies' levels.
func Cross(futures Design, parameters int, policies []Values) (*Crossed, error) {
	plan := Plan{Kind: Grid, Values: policies}
	if size := float64(futures.Len()) * plan.Len(); size > MaxPoints {
		return nil, fmt.Errorf("%d futures and %.4g policies make %.4g scenarios, and the limit is %d", futures.Len(), plan.Len(), size, MaxPoints)
	}
	grid, err := New(plan)
	if err != nil {
		return nil, err
	}
	return &Crossed{Futures: futures, Policies: grid, Uncertain: parameters}, nil
}

// Split returns a scenario's future and policy.
func (c *Crossed) Split(scenario int64) (future, policy int64) {
	return scenario / c.Policies.Len(), scenario % c.Policies.Len()
}

// Len is the number of scenarios.
func (c *Crossed) Len() int64 { return c.Futures.Len() * c.Policies.Len() }

// At fills out with each parameter's value in a scenario.
func (c *Crossed) At(index int64, out []spreadsheet.Value) {
	future, policy := c.Split(index)
	c.Futures.At(future, out[:c.Uncertain])
	c.Policies.At(policy, out[c.Uncertain:])
}

// IsText reports whether any of a parameter's values is not a number.
func (c *Crossed) IsText(parameter int) bool {
	if parameter < c.Uncertain {
		return c.Futures.IsText(parameter)
	}
	return c.Policies.IsText(parameter - c.Uncertain)
}

// Probes returns the values of a parameter to validate before a run.
func (c *Crossed) Probes(parameter int) []spreadsheet.Value {
	if parameter < c.Uncertain {
		return c.Futures.Probes(parameter)
	}
	return c.Policies.Probes(parameter - c.Uncertain)
}

// FutureOf returns the design of the futures and a scenario's place in it. A design that is not
// crossed is its own futures.
func FutureOf(d Design, scenario int64) (futures Design, future int64) {
	crossed, isCrossed := d.(*Crossed)
	if !isCrossed {
		return d, scenario
	}
	future, _ = crossed.Split(scenario)
	return crossed.Futures, future
}
