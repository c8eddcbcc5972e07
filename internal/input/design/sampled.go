package design

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
)

// draws gives the probability at which a parameter is drawn in a scenario, strictly between 0 and 1.
type draws func(scenario int64, parameter int) float64

// Sample is a random or Latin hypercube design.
type Sample struct {
	space
	draw draws
}

func newSample(shared space, p Plan) (Design, error) {
	var dependence *copula
	if len(p.Correlations) > 0 {
		var err error
		shared.values = slices.Clone(shared.values)
		if dependence, err = newCopula(shared.values, p.Correlations); err != nil {
			return nil, err
		}
	}
	keys := parameterKeys(p.Seed, len(p.Values))
	switch {
	case p.Kind == Random && dependence == nil:
		return &Sample{shared, randomDraws(keys)}, nil
	case p.Kind == Random:
		return &Sample{shared, correlatedDraws(randomDraws(keys), dependence)}, nil
	case dependence == nil:
		return &Sample{shared, newLatinHypercube(shared.size, keys).draw}, nil
	}
	return &Sample{shared, newLatinHypercube(shared.size, keys).correlated(dependence)}, nil
}

// At fills out with each parameter's value in a scenario.
func (s *Sample) At(index int64, out []spreadsheet.Value) {
	for i := range s.values {
		out[i] = s.Value(index, i)
	}
}

// Value is one parameter's value in a scenario.
func (s *Sample) Value(index int64, parameter int) spreadsheet.Value {
	return s.values[parameter].quantile(s.draw(index, parameter))
}

// randomDraws draws every value independently.
func randomDraws(keys []key) draws {
	return func(scenario int64, parameter int) float64 { return probability(keys[parameter].at(uint64(scenario))) }
}

// latinHypercube cuts each parameter into as many equally likely strata as there are scenarios,
// and draws once from each, in an order of the parameter's own.
type latinHypercube struct {
	size            int64
	orders, offsets []key
}

func newLatinHypercube(size int64, keys []key) *latinHypercube {
	l := &latinHypercube{size: size}
	for _, k := range keys {
		l.orders, l.offsets = append(l.orders, k.at(0)), append(l.offsets, k.at(1))
	}
	return l
}

func (l *latinHypercube) draw(scenario int64, parameter int) float64 {
	return l.within(l.orders[parameter].permute(uint64(scenario), uint64(l.size)), scenario, parameter)
}

// within places a parameter's draw for a scenario inside a stratum.
func (l *latinHypercube) within(stratum uint64, scenario int64, parameter int) float64 {
	// With MaxPoints strata a float has this many bits left, so rounding never reaches the next stratum.
	const offsets = 1 << 20
	offset := l.offsets[parameter].at(uint64(scenario)).below(offsets)
	return (float64(stratum*offsets+offset) + 0.5) / float64(l.size*offsets)
}

// saltelli is Saltelli's scheme for Sobol indices. Each point of a sequence in 2k dimensions gives
// two scenarios A and B, and a block of k + 2: A, then A with each parameter in turn from B, then B.
type saltelli struct {
	space
	sequence sobolSequence
}

func (s *saltelli) At(index int64, out []spreadsheet.Value) {
	k := len(s.values)
	block, member := index/int64(k+2), int(index%int64(k+2))
	for i, values := range s.values {
		dimension := 2 * i
		if member == i+1 || member == k+1 {
			dimension++
		}
		out[i] = values.quantile(s.sequence.at(uint32(block), dimension))
	}
}

// Trajectories is Morris's design. A trajectory is k + 1 scenarios on a grid of levels: from a
// random start each parameter moves once, by half the number of levels, in a random order.
type Trajectories struct {
	space
	levels int
	seed   key
}

// At fills out with each parameter's value in a scenario.
func (t *Trajectories) At(index int64, out []spreadsheet.Value) {
	length := int64(len(t.values) + 1)
	for i, values := range t.values {
		step, level, moved := t.move(index/length, i)
		if int(index%length) > step {
			level = moved
		}
		out[i] = values.level(level, t.levels)
	}
}

// Move says that in a trajectory the parameter changes between the scenarios step and step + 1,
// and by what signed part of the span of its levels.
func (t *Trajectories) Move(trajectory int64, parameter int) (step int, delta float64) {
	step, from, to := t.move(trajectory, parameter)
	return step, float64(to-from) / float64(t.levels-1)
}

func (t *Trajectories) move(trajectory int64, parameter int) (step, from, to int) {
	k := t.seed.at(uint64(trajectory))
	step = int(k.at(0).permute(uint64(parameter), uint64(len(t.values))))
	from = int(k.at(uint64(parameter) + 1).below(uint64(t.levels)))
	return step, from, (from + t.levels/2) % t.levels
}
