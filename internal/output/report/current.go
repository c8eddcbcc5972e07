package report

import (
	"math"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
	"github.com/ecosweep/ecosweep/internal/output/tolerance"
)

// current is a measure in the state that the model's tables describe, or NaN.
func (r *result) current(measure string) float64 {
	if value, given := r.Model.Current[measure]; given {
		return value
	}
	return math.NaN()
}

// hasCurrent reports whether the manifest's current state, which is the first scenario's, is also that of some rows.
// A scenario that changes demand has another, which shows in the measures that are relative to it.
func (r *result) hasCurrent(t *seek.Table, rows ...int64) bool {
	for name := range r.Model.Current {
		absolute := ""
		if load, isRatio := strings.CutPrefix(name, "ratio["); isRatio {
			absolute = strings.TrimSuffix(load, "]")
		} else if load, isFactor := strings.CutPrefix(name, "factor["); isFactor {
			absolute = "efficiency[" + load
		}
		for _, row := range rows {
			own := t.Column(absolute).Float(row) / t.Column(name).Float(row)
			if math.Abs(own/r.current(absolute)-1) > tolerance.SameCurrentState {
				return false
			}
		}
	}
	return len(r.Model.Current) > 0
}

// changeClause compares a row's objective with the current state, if the model has one.
func (r *result) changeClause(t *seek.Table, row int64) string {
	value, current := t.Column("objective").Float(row), r.current(r.Analysis.Objective.Name)
	switch {
	case change(value, current) == words.Missing || !r.hasCurrent(t, row):
		return ""
	case !differ(value, current):
		return ", as in the current state"
	}
	return ", a change of " + change(value, current) + " from the current state"
}

// change writes a value relative to another: "+3.1%".
func change(value, from float64) string {
	switch {
	case !known(value) || !known(from) || from == 0:
		return words.Missing
	case !differ(value, from):
		return "0%"
	case value > from:
		return "+" + words.Percent((value-from)/math.Abs(from))
	}
	return words.Percent((value - from) / math.Abs(from))
}
