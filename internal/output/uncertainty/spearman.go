package uncertainty

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"github.com/ecosweep/ecosweep/internal/input/design"
)

// maxRanked bounds the scenarios that are ranked. It gives a correlation to within 0.004, and the
// first scenarios of a random or Latin hypercube design are a random sample of them all.
const maxRanked = 250_000

// leastRanked is the fewest scenarios that give a rank correlation.
const leastRanked = 3

// rankEstimator computes Spearman's rank correlation of each output with each parameter.
type rankEstimator struct {
	study     *study
	sample    *design.Sample
	limit     int
	scenarios []int64
	values    [][]float64  // by output and scenario; NaN where missing
	found     [][]estimate // by output, once computed
	order     []ranking
}

func newRankEstimator(s *study, units int64, outputs int) estimator {
	// Parameters are ranked one at a time, so beyond the usual number they need not shrink the sample.
	limit := min(int(units), maxRanked, s.budget/(outputs+min(len(s.scenarios.Vary), design.MaxParameters)))
	e := &rankEstimator{study: s, sample: s.design.(*design.Sample), limit: limit, values: make([][]float64, outputs), found: make([][]estimate, outputs)}
	for output := range e.values {
		e.values[output] = slices.Repeat([]float64{math.NaN()}, limit)
	}
	if parameters := len(s.scenarios.Vary); parameters > limit && limit >= leastRanked {
		s.warn("with %d parameters and %d scenarios, the largest spearman indices may well be chance; raise samples", parameters, limit)
	}
	var texts, correlated []string
	for i, parameter := range s.scenarios.Vary {
		if s.design.IsText(i) {
			texts = append(texts, parameter.Name.Value)
		}
	}
	for _, name := range shortened(texts) {
		s.warn("%s has no rank correlation, as text has no order; a sobol design can measure its effect", name)
	}
	for _, c := range s.scenarios.Correlate {
		for _, name := range c.Between {
			if c.Rank != 0 && !slices.Contains(correlated, name.Value) {
				correlated = append(correlated, name.Value)
			}
		}
	}
	if correlated != nil {
		s.warn("the spearman index of a correlated parameter (%s) includes the effects of those that move with it, and is not its own effect",
			strings.Join(shortened(correlated), ", "))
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
	if e.found[output] == nil {
		e.correlateAlike(output)
	}
	return e.found[output]
}

// correlateAlike computes the indices of an output and of the later ones that have values in the
// same scenarios, as they share the parameters' ranks.
func (e *rankEstimator) correlateAlike(first int) {
	var scenarios []int64
	for i, scenario := range e.scenarios {
		if !math.IsNaN(e.values[first][i]) {
			scenarios = append(scenarios, scenario)
		}
	}
	var alike []int
	for output := first; output < len(e.values); output++ {
		if e.found[output] == nil && slices.EqualFunc(e.values[output], e.values[first], func(a, b float64) bool { return math.IsNaN(a) == math.IsNaN(b) }) {
			alike = append(alike, output)
		}
	}
	parameters, spreads := len(e.study.scenarios.Vary), make([]float64, len(alike))
	for k, output := range alike {
		ranks := slices.DeleteFunc(e.values[output], math.IsNaN)
		e.rank(ranks, withinNoise)
		e.values[output], spreads[k] = ranks, floats.Dot(ranks, ranks)
		e.found[output] = slices.Repeat([]estimate{without(math.NaN())}, parameters)
	}
	ranks := make([]float64, len(scenarios))
	for parameter := range parameters {
		if e.sample.IsText(parameter) {
			continue
		}
		for i, scenario := range scenarios {
			ranks[i] = e.sample.Value(scenario, parameter).Number
		}
		e.rank(ranks, func(low, high float64) bool { return low == high })
		spread := floats.Dot(ranks, ranks)
		for k, output := range alike {
			correlation := floats.Dot(e.values[output], ranks) / math.Sqrt(spreads[k]*spread)
			e.found[output][parameter] = withFisherInterval(max(-1, min(1, correlation)), len(ranks))
		}
	}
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
