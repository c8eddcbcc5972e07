package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// longestScenarioName fits in a legend.
const longestScenarioName = 80

// parameters are the columns of `results` that the design varies.
// The list is shared, and must not be changed.
func (r *result) parameters() []*seek.Column {
	if r.varied == nil {
		r.varied = r.table("results").WithRole(frame.RoleVary)
	}
	return r.varied
}

// uncertain are the parameters that are no part of a policy. Those come last.
func (r *result) uncertain() []*seek.Column {
	return r.parameters()[:max(0, len(r.parameters())-len(r.policyColumns()))]
}

// labels is the column of the scenarios' own names, or nil. It is the last, and is renamed if a study uses its name.
func (r *result) labels() *seek.Column {
	columns := r.table("results").Columns
	if last := len(columns) - 1; last >= 0 && columns[last].Role == "" && strings.Contains(columns[last].Name, "label") {
		return columns[last]
	}
	return nil
}

// identifiers are the few columns of `results` that tell scenarios apart for a reader, or nil if only their numbers do.
func (r *result) identifiers() []*seek.Column {
	policies := head(r.policyColumns(), namedSettings-1)
	switch vary := r.parameters(); {
	case r.labels() != nil:
		return append([]*seek.Column{r.labels()}, policies...)
	case len(vary) <= namedSettings:
		return vary
	case policies != nil:
		return append([]*seek.Column{r.table("results").Column("future")}, policies...)
	}
	return nil
}

// identifiersOrParameters falls back on all the parameters, for a reader who is shown the first few.
func (r *result) identifiersOrParameters() []*seek.Column {
	if columns := r.identifiers(); columns != nil {
		return columns
	}
	return r.parameters()
}

// scenarioLabel is a scenario's own name, if it has one.
func (r *result) scenarioLabel(scenario int64) string {
	if r.labels() == nil {
		return ""
	}
	return words.Name(r.labels().Text(r.firstRow(scenario)))
}

// scenarioName names a scenario by its label, or by its parameters if they are few and short.
func (r *result) scenarioName(scenario int64) string {
	columns, row := r.identifiers(), r.firstRow(scenario)
	if label := r.scenarioLabel(scenario); label != "" {
		return strings.TrimSuffix(label+", "+settings(columns[1:], row), ", ")
	}
	if name := settings(columns, row); r.labels() == nil && row >= 0 && name != "" && len(name) <= longestScenarioName {
		return name
	}
	return fmt.Sprint("scenario ", scenario)
}

// inScenario is what to add to a heading that is about one scenario of several.
func (r *result) inScenario(scenario int64) string {
	if r.Scenarios == 1 {
		return ""
	}
	name := r.scenarioName(scenario)
	return pick(r.labels() == nil && strings.Contains(name, " = "), " with ", " in ") + name
}

// scenarioTitle heads a scenario's tip.
func (r *result) scenarioTitle(scenario int64) string {
	return strings.TrimSuffix("Scenario "+id(scenario)+": "+r.scenarioLabel(scenario), ": ")
}

// addScenarios appends what tells some scenarios apart.
func (t *table) addScenarios(r *result, scenarios []int64) {
	if r.Scenarios == 1 {
		return
	}
	rows := each(scenarios, r.firstRow)
	unnamed := r.labels() != nil && slices.ContainsFunc(rows, func(row int64) bool { return r.labels().Text(row) == "" })
	if len(r.identifiers()) == 0 || unnamed {
		t.add(column{Name: "scenario", Numeric: true}, each(scenarios, id))
	}
	t.addSettings(r.identifiers(), rows)
}
