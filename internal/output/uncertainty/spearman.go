package uncertainty

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
)

// maxRanked bounds the scenarios that are ranked. It gives a correlation to within 0.004, and the
// first scenarios of a random or Latin hypercube design are a random sample of them all.
const maxRanked = 250_000

// rankEstimator computes Spearman's rank correlation of each output with each parameter.
type rankEstimator struct {
	study     *study
	limit     int
	scenarios []int64
	values    [][]float64 // by output and scenario; NaN where missing

	// parameterRanks holds the ranks among the scenarios ranked, which most outputs share.
	parameterRanks [][]float64
	ranked         []int64
	order          []ranking
}

func newRankEstimator(s *study, units int64, outputs int) estimator {
	limit := min(int(units), maxRanked, s.budget/(outputs+len(s.scenarios.Vary)))
	e := &rankEstimator{study: s, limit: limit, values: make([][]float64, outputs)}
	for output := range e.values {
		e.values[output] = slices.Repeat([]float64{math.NaN()}, limit)
	}
	for i, parameter := range s.scenarios.Vary {
		if s.design.IsText(i) {
			s.warn("%s has no rank correlation, as text has no order; a sobol design can measure its effect", parameter.Name.Value)
		}
	}
	return e
}

func (e *rankEstimator) capacity() int64 { return int64(e.limit) }

func (e *rankEstimator) add(scenario int64, output int, values []float64) {
	if len(e.scenarios) == 0 || e.scenarios[len(e.scenarios)-1] != scenario {
		e.scenarios = append(e.scenarios, scenario)
	}
	e.values[output][len(e.scenarios)-1] = values[0]
}

func (e *rankEstimator) estimates(output int) []estimate {
	scenarios, ranks := make([]int64, 0, len(e.scenarios)), make([]float64, 0, len(e.scenarios))
	for i, scenario := range e.scenarios {
		if value := e.values[output][i]; !math.IsNaN(value) {
			scenarios, ranks = append(scenarios, scenario), append(ranks, value)
		}
	}
	e.rank(ranks, withinNoise)
	if !slices.Equal(scenarios, e.ranked) {
		e.rankParameters(scenarios)
	}
	estimates := make([]estimate, len(e.parameterRanks))
	spread := floats.Dot(ranks, ranks)
	for i, parameter := range e.parameterRanks {
		estimates[i] = without(math.NaN())
		if !e.study.design.IsText(i) {
			correlation := floats.Dot(ranks, parameter) / math.Sqrt(spread*floats.Dot(parameter, parameter))
			estimates[i] = withFisherInterval(max(-1, min(1, correlation)), len(ranks))
		}
	}
	return estimates
}

func (e *rankEstimator) rankParameters(scenarios []int64) {
	row := make([]spreadsheet.Value, len(e.study.scenarios.Vary))
	if e.parameterRanks == nil {
		e.parameterRanks = make([][]float64, len(row))
	}
	for i := range row {
		e.parameterRanks[i] = slices.Grow(e.parameterRanks[i][:0], len(scenarios))
	}
	for _, scenario := range scenarios {
		e.study.design.At(scenario, row)
		for i, value := range row {
			e.parameterRanks[i] = append(e.parameterRanks[i], value.Number)
		}
	}
	for _, values := range e.parameterRanks {
		e.rank(values, func(low, high float64) bool { return low == high })
	}
	e.ranked = scenarios
}

type ranking struct {
	value    float64
	position int
}

// rank replaces values by their ranks less the mean rank. Tied values share the mean of their ranks.
func (e *rankEstimator) rank(values []float64, tied func(low, high float64) bool) {
	e.order = slices.Grow(e.order[:0], len(values))
	for position, value := range values {
		e.order = append(e.order, ranking{value, position})
	}
	slices.SortFunc(e.order, func(a, b ranking) int { return cmp.Compare(a.value, b.value) })
	for from, to := 0, 0; from < len(values); from = to {
		for to < len(values) && tied(e.order[from].value, e.order[to].value) {
			to++
		}
		for _, r := range e.order[from:to] {
			values[r.position] = float64(from+to-len(values)) / 2
		}
	}
}

// withFisherInterval takes atanh(r) as normal, with Bonett and Wright's variance (1 + r²/2) / (n − 3).
func withFisherInterval(r float64, n int) estimate {
	if n <= 3 {
		return without(r)
	}
	half := mathext.NormalQuantile((1+confidence)/2) * math.Sqrt((1+r*r/2)/float64(n-3))
	return estimate{r, math.Tanh(math.Atanh(r) - half), math.Tanh(math.Atanh(r) + half)}
}
