package report

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
	"github.com/ecosweep/ecosweep/internal/output/tolerance"
)

const (
	// sampledScenarios place a 5% quantile to within half a percentile.
	sampledScenarios = 10_000
	// outcomeMeasures is how many measures are followed across scenarios.
	outcomeMeasures = 24
)

// outcomeRule reduces a scenario to a few numbers.
type outcomeRule struct {
	// fields name the numbers. The first is the one that the answer is about.
	fields []frame.Field
	// explanation says how they are got, where their names do not.
	explanation string
	// values returns a scenario's numbers, or nil if it has no optimum.
	values func(scenario int64) []float64
	// extremes, if set, finds the scenarios with the least and the greatest first number, which a sample then includes.
	extremes func() []int64
}

// outcomes holds the numbers of the scenarios that have an optimum: of all, or of a sample.
type outcomes struct {
	outcomeRule
	isSample  bool
	examined  int
	scenarios []int64
	columns   [][]float64 // by field, then as scenarios
}

// rowOutcome takes a scenario's objective and measures from one of its rows in a table, if that is optimal.
func (r *result) rowOutcome(name string, choose func(seek.Span) int64) outcomeRule {
	t := r.table(name)
	measures := head(otherMeasures(t, r.Analysis.Objective.Name), outcomeMeasures)
	columns, status := append([]*seek.Column{t.Column("objective")}, measures...), t.Column("status")
	return outcomeRule{
		fields: append([]frame.Field{r.objective()}, fieldsOf(measures)...),
		values: func(scenario int64) []float64 {
			rows := r.rows(name, scenario)
			row := choose(rows)
			if rows.Len() == 0 || !isOptimal(status, row) {
				return nil
			}
			return each(columns, func(c *seek.Column) float64 { return c.Float(row) })
		},
	}
}

func firstOf(rows seek.Span) int64 { return rows.From }

func fieldsOf(columns []*seek.Column) []frame.Field {
	return each(columns, func(c *seek.Column) frame.Field { return c.Field })
}

func (r *result) outcomes() *outcomes {
	if r.sampled != nil {
		return r.sampled
	}
	sample := r.sampleScenarios(sampledScenarios)
	o := &outcomes{outcomeRule: r.presenter().outcome(), examined: len(sample), isSample: r.presentScenarios() > sampledScenarios}
	if o.isSample && o.extremes != nil {
		sample = including(sample, o.extremes())
	}
	o.columns = make([][]float64, len(o.fields))
	for _, scenario := range sample {
		values := o.values(scenario)
		if values == nil {
			continue
		}
		o.scenarios = append(o.scenarios, scenario)
		for k, value := range values {
			o.columns[k] = append(o.columns[k], value)
		}
	}
	r.sampled = o
	return o
}

// including adds a few rows to a long, rising list, and drops as many others.
func including(list, rows []int64) []int64 {
	merged := slices.Compact(slices.Sorted(slices.Values(slices.Concat(list, rows))))
	for at := len(merged) / 2; len(merged) > len(list); at++ {
		if !slices.Contains(rows, merged[at]) {
			merged = slices.Delete(merged, at, at+1)
		}
	}
	return merged
}

// bestScenario finds where an outcome best meets a goal. Some scenario has outcomes.
func (o *outcomes) bestScenario(field int, goal manifest.Goal) int64 {
	best := 0
	for i, value := range o.columns[field] {
		if better(goal, value, o.columns[field][best]) {
			best = i
		}
	}
	return o.scenarios[best]
}

// basis names the scenarios that the outcomes rest on: "a sample of 10,000 of the 50,000 scenarios".
func (r *result) basis() string {
	o := r.outcomes()
	text := r.scenarioCount()
	if o.isSample {
		text = "a sample of " + words.Int(o.examined) + " of the " + text
	}
	return withOptimum(text, int64(len(o.scenarios)), int64(o.examined))
}

func withOptimum(scenarios string, solved, all int64) string {
	if solved == all {
		return scenarios
	}
	return scenarios + " (" + words.Int(solved) + " with an optimum)"
}

// spread is the known values of one outcome, in rising order.
type spread []float64

func spreadOf(values []float64) spread {
	s := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	slices.Sort(s)
	return s
}

func (s spread) quantile(share float64) float64 {
	if len(s) == 0 {
		return math.NaN()
	}
	if middle := len(s) / 2; share == 0.5 && len(s)%2 == 0 {
		return (s[middle-1] + s[middle]) / 2
	}
	return stat.Quantile(share, stat.Empirical, s, nil)
}

func (s spread) varies() bool { return len(s) > 1 && differ(s[0], s[len(s)-1]) }

func differ(a, b float64) bool {
	return known(a) != known(b) || math.Abs(a-b) > tolerance.SameValue*max(math.Abs(a), math.Abs(b))
}

// rangeClause says how the first outcome moves: "ranges from 1 to 3 t over 30 scenarios, with a median of 2".
func (r *result) rangeClause() string {
	o := r.outcomes()
	if r.Cross != nil && r.Cross.Policies > 1 && len(o.scenarios) > 0 {
		return r.policyClause()
	}
	s, unit, basis := spreadOf(o.columns[0]), o.fields[0].Unit, r.basis()
	if o.isSample && o.extremes != nil {
		basis = withOptimum(r.scenarioCount(), r.Counts[optimal], r.presentScenarios())
	}
	switch {
	case len(s) == 0:
		return "is known in too few of the " + words.Count(r.Scenarios, "scenario") + " for a sample to find it"
	case !s.varies():
		return "is " + amount(s[0], unit) + " across " + basis
	}
	clause := fmt.Sprintf("ranges from %s to %s across %s", words.Number(s[0]), amount(s[len(s)-1], unit), basis)
	switch {
	case len(s) <= summaryRows || r.isChosen():
		return clause
	case o.isSample:
		return clause + ", with a median of about " + words.Short(s.quantile(0.5), 3)
	}
	return clause + ", with a median of " + words.Number(s.quantile(0.5))
}

// rangeTable gives the quantiles of the outcomes that vary.
func (r *result) rangeTable(most int) *table {
	o := r.outcomes()
	t := &table{Title: "Ranges across " + r.basis(), Note: o.explanation, Columns: []column{{Name: "measure"}}}
	names, shares := []string{"least", "5%", "median", "95%", "greatest"}, []float64{0, 0.05, 0.5, 0.95, 1}
	if r.isChosen() {
		names, shares = []string{"least", "greatest"}, []float64{0, 1}
	} else if len(o.scenarios) < histogramScenarios {
		names, shares = []string{"least", "median", "greatest"}, []float64{0, 0.5, 1}
	}
	for _, name := range names {
		t.Columns = append(t.Columns, column{Name: name, Numeric: true})
	}
	var constant []string
	for k, field := range o.fields {
		if s := spreadOf(o.columns[k]); s.varies() && len(t.Rows) < most {
			quantiles := words.Numbers(each(shares, s.quantile))
			t.Rows = append(t.Rows, row{Cells: append([]string{label(field)}, quantiles...)})
		} else if len(s) > 0 && !s.varies() {
			constant = append(constant, words.Name(field.Name))
		}
	}
	if len(constant) > 0 {
		t.note("The same in all: %s.", words.List(constant, summaryMeasures))
	}
	return t
}

// scenarioTable gives the outcomes of the first scenarios, a row each: the first outcome, then those that vary.
func (r *result) scenarioTable(rows, measures int) *table {
	o, scenarios := r.outcomes(), r.firstScenarios(rows)
	t := &table{Title: "By scenario", Note: o.explanation}
	t.addScenarios(r, scenarios)
	values := each(scenarios, o.values)
	shown := 0
	for k, field := range o.fields {
		if shown == measures || k > 0 && !spreadOf(o.columns[k]).varies() {
			continue
		}
		shown++
		t.addNumbers(field, each(values, func(row []float64) float64 {
			if row == nil {
				return math.NaN()
			}
			return row[k]
		}))
	}
	if slices.ContainsFunc(values, func(row []float64) bool { return row == nil }) {
		t.note("A row of dashes is a scenario with no optimum.")
	}
	t.noteRest(len(scenarios), r.presentScenarios(), "scenarios", "results")
	return t
}
