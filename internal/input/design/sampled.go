package design

import "github.com/ecosweep/ecosweep/internal/input/spreadsheet"

// random draws every value independently.
type random struct {
	space
	keys []key
}

func (r *random) At(index int64, out []spreadsheet.Value) {
	for i, values := range r.values {
		out[i] = values.quantile(probability(r.keys[i].at(uint64(index))))
	}
}

// latinHypercube cuts each parameter into as many equally likely strata as there are scenarios,
// and draws once from each, in an order of the parameter's own.
type latinHypercube struct {
	space
	orders, offsets []key
}

func newLatinHypercube(shared space, seed uint64) *latinHypercube {
	l := &latinHypercube{space: shared}
	for _, k := range parameterKeys(seed, len(shared.values)) {
		l.orders, l.offsets = append(l.orders, k.at(0)), append(l.offsets, k.at(1))
	}
	return l
}

func (l *latinHypercube) At(index int64, out []spreadsheet.Value) {
	// With MaxPoints strata a float has this many bits left, so rounding never reaches the next stratum.
	const offsets = 1 << 20
	for i, values := range l.values {
		stratum := l.orders[i].permute(uint64(index), uint64(l.size))
		offset := l.offsets[i].at(uint64(index)).below(offsets)
		out[i] = values.quantile((float64(stratum*offsets+offset) + 0.5) / float64(l.size*offsets))
	}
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
