package uncertainty

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/tolerance"
)

// confidence is the level of every interval.
const confidence = 0.95

// method is the indices that one design supports.
type method struct {
	indices []string
	// A unit is the scenarios that only mean something together, and so are dropped together.
	unit, units string
	unitSize    func(parameters int) int
	// Failures are seldom random, so what is left is a biased sample. maxDropped is the share of units
	// beyond which the indices are withheld. Sobol indices suffer most, as they assume independent inputs.
	maxDropped float64
	minUnits   int64
	// ifConstant is the value of every index of an output that does not vary.
	ifConstant float64
	start      func(s *study, units int64, outputs int) estimator
}

var (
	rankMethod = method{
		indices: []string{"spearman"}, unit: "scenario", units: "scenarios", unitSize: func(int) int { return 1 },
		maxDropped: 0.5, minUnits: leastRanked, ifConstant: math.NaN(), start: newRankEstimator,
	}
	methods = map[string]method{
		design.Random: rankMethod,
		design.LHS:    rankMethod,
		design.Sobol: {
			indices: []string{"S1", "ST"}, unit: "block", units: "blocks", unitSize: func(k int) int { return k + 2 },
			maxDropped: 0.2, minUnits: 2, ifConstant: math.NaN(), start: newSobolEstimator,
		},
		design.Morris: {
			indices: []string{"mu_star", "sigma"}, unit: "trajectory", units: "trajectories", unitSize: func(k int) int { return k + 1 },
			maxDropped: 0.5, minUnits: 2, ifConstant: 0, start: newMorrisEstimator,
		},
	}
)

// estimator computes a method's indices.
type estimator interface {
	// capacity is the number of units that it can take.
	capacity() int64
	// add takes an output's values in the scenarios of a unit. Units come in order.
	add(unit int64, output int, values []float64)
	// estimates returns an output's indices, by parameter and then in the order of method.indices.
	estimates(output int) []estimate
}

// estimate is an index and its interval; NaN where there is none.
type estimate struct{ value, low, high float64 }

func without(value float64) estimate { return estimate{value, math.NaN(), math.NaN()} }

// extent is the count and the range of one output's values.
type extent struct {
	units     int64
	low, high float64
}

func (e *extent) add(values []float64) {
	e.units++
	if e.units == 1 {
		e.low, e.high = values[0], values[0]
	}
	for _, value := range values {
		e.low, e.high = min(e.low, value), max(e.high, value)
	}
}

func withinNoise(low, high float64) bool {
	return high-low <= max(tolerance.AbsoluteNoise, tolerance.RelativeNoise*max(-low, high))
}

// sensitivity is the state of one computation of indices.
type sensitivity struct {
	*study
	method    method
	estimator estimator
	outputs   outputs
	extents   []extent
	summary   *manifest.Sensitivity
}

func (s *study) writeSensitivity(ctx context.Context, m method) error {
	p := s.newPass(ctx)
	x := &sensitivity{study: s, method: m, outputs: p.openOutputs()}
	if s.policyNames != nil {
		x.outputs = x.outputs.underEach(s.policyNames)
	}
	size := m.unitSize(len(s.scenarios.Vary))
	x.summary = &manifest.Sensitivity{
		Indices: m.indices, Rule: x.outputs.rule, Unit: m.unit, Units: s.design.Len() / int64(size), Confidence: confidence,
	}
	x.estimator, x.extents = m.start(s, x.summary.Units, len(x.outputs.names)), make([]extent, len(x.outputs.names))
	x.gather(p, size)
	if err := p.close(); err != nil {
		return err
	}
	x.judge()
	rows, err := x.table(ctx)
	if err != nil {
		return err
	}
	s.findings.Sensitivity = x.summary
	return s.save("sensitivity", rows)
}

// gather hands the estimator every unit in which no scenario failed.
func (x *sensitivity) gather(p *pass, size int) {
	count := len(x.outputs.names)
	row, byOutput := make([]float64, count), make([]float64, count*size)
	unit, member, intact := int64(0), 0, true
	for scenario := range p.scenarios() {
		if !x.outputs.read(scenario, row) {
			x.summary.FailedScenarios++
			intact = false
		}
		for output, value := range row {
			byOutput[output*size+member] = value
		}
		member++
		if member < size {
			continue
		}
		if !intact {
			x.summary.Dropped++
		} else if x.summary.Used < x.estimator.capacity() {
			x.summary.Used++
			x.addUnit(unit, byOutput, size)
		}
		unit, member, intact = unit+1, 0, true
	}
}

func (x *sensitivity) addUnit(unit int64, byOutput []float64, size int) {
	for output := range x.extents {
		values := byOutput[output*size:][:size]
		if !slices.ContainsFunc(values, isMissing) {
			x.extents[output].add(values)
			x.estimator.add(unit, output, values)
		}
	}
}

func isMissing(value float64) bool { return math.IsNaN(value) || math.IsInf(value, 0) }

// objection says why no index can rest on the used units, which are a share of those drawn; or "".
func (m method) objection(used int64, share float64) string {
	const rounding = 1e-12
	switch {
	case 1-share > m.maxDropped+rounding:
		return fmt.Sprintf("%.3g%% of the %s are lost, and the limit is %.0f%%", 100*(1-share), m.units, 100*m.maxDropped)
	case used < m.minUnits:
		return fmt.Sprintf("they need at least %d %s", m.minUnits, m.units)
	}
	return ""
}

func (x *sensitivity) intactShare() float64 {
	return float64(x.summary.Units-x.summary.Dropped) / float64(x.summary.Units)
}

// judge decides whether the indices can be given at all, and says what was left out.
func (x *sensitivity) judge() {
	summary, units := x.summary, x.method.units
	summary.Withheld = x.method.objection(summary.Used, x.intactShare())
	failures := fmt.Sprintf("%d of %d scenarios were infeasible or failed", summary.FailedScenarios, x.design.Len())
	if x.policyNames != nil {
		failures = fmt.Sprintf("every policy was infeasible or failed in %d of %d futures", summary.FailedScenarios, x.design.Len())
	}
	switch {
	case summary.Withheld != "" && summary.Dropped > 0:
		x.warn("sensitivity indices are withheld: %s, so %s; narrow the ranges, or soften the constraints that fail", failures, summary.Withheld)
	case summary.Withheld != "":
		x.warn("sensitivity indices are withheld: %s; raise samples", summary.Withheld)
	case summary.Dropped > 0:
		x.warn("sensitivity indices leave out %d of %d %s, as %s; they describe only the inputs that give a solution, and may be biased",
			summary.Dropped, summary.Units, units, failures)
	}
	if summary.Withheld == "" && summary.Used+summary.Dropped < summary.Units {
		x.warn("sensitivity indices rest on the first %d usable %s of %d, to bound memory", summary.Used, units, summary.Units)
	}
}

var sensitivityFields = []frame.Field{
	{Name: "measure", Type: frame.Text, Meaning: "the objective or the measure that responds"},
	{Name: "parameter", Type: frame.Text, Meaning: "the entry of vary"},
	{Name: "index", Type: frame.Text, Meaning: "S1 or ST (Sobol), mu_star or sigma (Morris), or spearman (rank correlation)"},
	{Name: "value", Type: frame.Float, Meaning: "the index; null where it is undefined or withheld"},
	{Name: "low", Type: frame.Float, Meaning: "lower end of the index's 95% interval"},
	{Name: "high", Type: frame.Float, Meaning: "upper end of the index's 95% interval"},
}

func (x *sensitivity) table(ctx context.Context) (*frame.Frame, error) {
	rows, indices := frame.New(sensitivityFields...), x.method.indices
	var gaps []string
	for output, name := range x.outputs.names {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		estimates, gap := x.estimatesOf(output)
		if gap != "" {
			gaps = append(gaps, gap)
		}
		for i, e := range estimates {
			for c, text := range []string{name, x.scenarios.Vary[i/len(indices)].Name.Value, indices[i%len(indices)]} {
				rows.Columns[c].Texts = append(rows.Columns[c].Texts, text)
			}
			appendFloats(rows.Columns[3:], e.value, e.low, e.high)
		}
	}
	if len(gaps) > 0 {
		x.warn("sensitivity indices leave out the %s in which a measure has no value: %s", x.method.units, strings.Join(shortened(gaps), ", "))
	}
	return rows, nil
}

// estimatesOf returns an output's indices, and a remark if it lacks values in units that did not fail.
func (x *sensitivity) estimatesOf(output int) (estimates []estimate, gap string) {
	all := func(value float64) []estimate {
		return slices.Repeat([]estimate{without(value)}, len(x.scenarios.Vary)*len(x.method.indices))
	}
	if x.summary.Withheld != "" {
		return all(math.NaN()), ""
	}
	name, seen := x.outputs.names[output], x.extents[output]
	if missing := x.summary.Used - seen.units; missing > 0 {
		if x.method.objection(seen.units, x.intactShare()*float64(seen.units)/float64(x.summary.Used)) != "" {
			return all(math.NaN()), fmt.Sprintf("%d for %s (too many, so its indices are withheld)", missing, name)
		}
		gap = fmt.Sprintf("%d for %s", missing, name)
	}
	if withinNoise(seen.low, seen.high) {
		x.summary.Constant = append(x.summary.Constant, name)
		return all(x.method.ifConstant), gap
	}
	return x.estimator.estimates(output), gap
}
