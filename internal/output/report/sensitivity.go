package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/report/chart"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

const (
	summaryParameters = 5
	pageParameters    = 15
	indexedMeasures   = 8
)

var indexMeanings = map[string]string{
	"S1":       "S1 is the share of a measure's variance that is due to a parameter alone.",
	"ST":       "ST is the share in which the parameter has any part.",
	"mu_star":  "mu_star is the mean size of a parameter's effect, from its lowest level to its highest.",
	"sigma":    "sigma is how much that effect varies.",
	"spearman": "Spearman's index is the rank correlation of a measure with a parameter, from -1 to 1.",
}

// influence is one parameter's indices for one measure, in the order of the manifest's Indices.
type influence struct {
	parameter string
	indices   []chart.Interval
	// strength is the size of the index that ranks it.
	strength chart.Interval
}

// ranking is the parameters of one measure, the strongest first.
type ranking struct {
	measure    string
	parameters []influence
}

// rankings reads the first measures that have any index other than zero.
func (r *result) rankings(most int) (rankings []ranking) {
	if r.Sensitivity == nil {
		return nil
	}
	t := r.table("sensitivity")
	measure := t.Column("measure")
	for row := int64(0); row < t.Rows && len(rankings) < most; {
		next, places := ranking{measure: measure.Text(row)}, map[string]int{}
		for ; row < t.Rows && string(measure.Bytes(row)) == next.measure; row++ {
			r.addIndex(&next, places, row)
		}
		slices.SortStableFunc(next.parameters, func(a, b influence) int { return cmp.Compare(b.strength.Value, a.strength.Value) })
		name, policy := next.measure, ""
		if at := strings.LastIndex(name, " with "); r.Cross != nil && at >= 0 {
			name, policy = name[:at], name[at:]
		}
		if name == "objective" {
			name = r.Analysis.Objective.Name
		}
		next.measure = name + policy
		repeats := r.isObjective(name) && slices.ContainsFunc(rankings, func(earlier ranking) bool { return earlier.measure == r.Analysis.Objective.Name+policy })
		if next.parameters[0].strength.Value > 0 && !repeats {
			rankings = append(rankings, next)
		}
	}
	return rankings
}

// isObjective reports whether a measure of the table `sensitivity` is the objective under another name.
func (r *result) isObjective(measure string) bool {
	name := r.Analysis.Objective.Name
	return measure == name || measure == name+" at min "+name || measure == name+" at max "+name
}

func missingIndices(n int) []chart.Interval {
	return slices.Repeat([]chart.Interval{{Value: math.NaN(), Low: math.NaN(), High: math.NaN()}}, n)
}

// addIndex reads one row. Places says where each parameter is in the ranking.
func (r *result) addIndex(to *ranking, places map[string]int, row int64) {
	t, names := r.table("sensitivity"), r.Sensitivity.Indices
	parameter, index := t.Column("parameter").Text(row), t.Column("index").Text(row)
	at, seen := places[parameter]
	if !seen {
		at = len(to.parameters)
		places[parameter] = at
		to.parameters = append(to.parameters, influence{parameter: parameter, indices: missingIndices(len(names))})
	}
	k, value := slices.Index(names, index), t.Column("value").Float(row)
	if k < 0 {
		return
	}
	to.parameters[at].indices[k] = chart.Interval{Value: value, Low: t.Column("low").Float(row), High: t.Column("high").Float(row)}
	// S1 is a part of ST, and sigma is the spread of what mu_star measures.
	if known(value) && index != "S1" && index != "sigma" {
		size := to.parameters[at].indices[k]
		if value < 0 {
			size = chart.Interval{Value: -value, Low: -size.High, High: -size.Low}
		}
		to.parameters[at].strength = size
	}
}

// driverClause names the parameters that move the objective most, if the intervals set them apart from the rest.
func (r *result) driverClause() string {
	rankings := r.rankings(1)
	if len(rankings) == 0 || rankings[0].measure != r.Analysis.Objective.Name {
		return ""
	}
	parameters := rankings[0].parameters
	var drivers []string
	for _, p := range parameters {
		if p.strength.High >= parameters[0].strength.Low {
			drivers = append(drivers, words.Name(p.parameter))
		}
	}
	const named = 3
	if len(drivers) == 0 || len(drivers) == len(parameters) || len(drivers) > named {
		return ""
	}
	return "; " + words.List(drivers, named) + pick(len(drivers) == 1, " moves", " move") + " it most"
}

// indexText writes an index: a share or a correlation to two decimals, and an effect in the measure's unit.
func indexText(index string, value float64) string {
	if index == "mu_star" || index == "sigma" {
		return words.Short(value, 3)
	}
	return words.Fixed(value, 2)
}

func intervalText(index string, i chart.Interval) string {
	if !known(i.Low) {
		return words.Missing
	}
	return indexText(index, i.Low) + " to " + indexText(index, i.High)
}

// leadingIndices is the strongest parameters of the first measure.
func (r *result) leadingIndices() *table {
	rankings := r.rankings(1)
	if len(rankings) == 0 {
		return &table{}
	}
	parameters := head(rankings[0].parameters, summaryParameters)
	t := &table{Title: "What moves " + words.Name(rankings[0].measure)}
	t.add(column{Name: "parameter"}, each(parameters, func(p influence) string { return words.Name(p.parameter) }))
	for k, index := range r.Sensitivity.Indices {
		t.add(column{Name: index, Numeric: true}, each(parameters, func(p influence) string { return indexText(index, p.indices[k].Value) }))
		t.add(column{Name: r.intervalName(), Numeric: true}, each(parameters, func(p influence) string { return intervalText(index, p.indices[k]) }))
	}
	t.noteRest(len(parameters), int64(len(rankings[0].parameters)), "parameters", "sensitivity")
	return t
}

func (r *result) intervalName() string {
	return words.Number(100*r.Sensitivity.Confidence) + "% interval"
}

func (r *result) drawSensitivity(p *page) {
	s := r.Sensitivity
	if s == nil {
		return
	}
	p.section("Sensitivity")
	if s.Withheld != "" {
		p.say("There are no indices: %s.", strings.TrimSuffix(words.Clip(s.Withheld, longestReason), "."))
		return
	}
	rankings := r.rankings(indexedMeasures + 1)
	if len(rankings) == 0 {
		p.say("No measure moves with any parameter that the design can rank.")
		return
	}
	unit := strings.Replace(s.Unit+"s", "trajectorys", "trajectories", 1)
	basis := fmt.Sprintf("The indices rest on %s of %s %s", words.Int(s.Used), words.Int(s.Units), unit)
	if s.Dropped > 0 {
		basis += fmt.Sprintf("; %s were dropped for a failed scenario, which can bias them", words.Int(s.Dropped))
	}
	meanings := each(s.Indices, func(index string) string { return indexMeanings[index] })
	p.say("%s %s. Each thin line is a %s.", strings.Join(meanings, " "), basis, r.intervalName())
	r.drawIndices(p, head(rankings, indexedMeasures))
	if len(rankings) > indexedMeasures {
		p.say("The table sensitivity has the indices of further measures.")
	}
}
