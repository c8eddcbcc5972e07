package report

import (
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// yesOrNo is the unit of a measure that says whether something holds.
const yesOrNo = "0 or 1"

func isVerdict(c *seek.Column) bool { return c.Unit == yesOrNo }

// measureTable lists the measures at one row of a table. Verdicts come first, so that they are never cut off.
func (r *result) measureTable(of *seek.Table, row int64, most int, withMeanings bool) *table {
	all := of.WithRole(frame.RoleMeasure)
	verdicts := slices.DeleteFunc(slices.Clone(all), func(c *seek.Column) bool { return !isVerdict(c) })
	measures := head(slices.Concat(verdicts, slices.DeleteFunc(slices.Clone(all), isVerdict)), most)
	t := &table{Title: "Measures"}
	t.add(column{Name: "measure"}, each(measures, func(c *seek.Column) string { return label(c.Field) }))
	t.add(column{Name: "value", Numeric: true}, each(measures, func(c *seek.Column) string { return words.Number(c.Float(row)) }))
	if r.hasCurrent(of, row) {
		t.add(column{Name: "current state", Numeric: true}, each(measures, func(c *seek.Column) string { return words.Number(r.current(c.Name)) }))
		t.add(column{Name: "change", Numeric: true}, each(measures, func(c *seek.Column) string { return change(c.Float(row), r.current(c.Name)) }))
	}
	meanings := each(measures, func(c *seek.Column) string {
		return pick(c.Meaning == "the measure "+c.Name, "", words.Clip(c.Meaning, longestMeaning))
	})
	if withMeanings && strings.Join(meanings, "") != "" {
		t.add(column{Name: "meaning"}, meanings)
	}
	t.noteRest(len(measures), int64(len(all)), "measures", "results")
	return t
}

// addMeasureRows appends measures to a table that has a column for each of some rows, and adds one for the current state.
func (r *result) addMeasureRows(t *table, of *seek.Table, all []*seek.Column, rows []int64, source string) {
	measures, current := head(all, pageMeasures), r.hasCurrent(of, rows...)
	if current {
		t.Title += ", beside the current state"
		t.Columns = slices.Insert(t.Columns, 1, column{Name: "current state", Numeric: true})
		for i := range t.Rows {
			t.Rows[i].Cells = slices.Insert(t.Rows[i].Cells, 1, "")
		}
	}
	for _, c := range measures {
		values := each(rows, c.Float)
		if current {
			values = slices.Insert(values, 0, r.current(c.Name))
		}
		t.Rows = append(t.Rows, row{Cells: append([]string{label(c.Field)}, words.Numbers(values)...)})
	}
	if len(measures) == 0 {
		t.Rows = nil
	}
	t.noteRest(len(measures), int64(len(all)), "measures", source)
}

// verdictSentence says which of the first family of verdicts hold at a row: "The result meets the requirements of a and b, but not the other 7."
func verdictSentence(of *seek.Table, row int64) string {
	var family string
	var holding []string
	failing := 0
	for _, c := range of.WithRole(frame.RoleMeasure) {
		name, key, indexed := strings.Cut(strings.TrimSuffix(c.Name, "]"), "[")
		if !isVerdict(c) || !indexed || family != "" && name != family {
			continue
		}
		family = name
		if c.Float(row) == 1 {
			holding = append(holding, words.Name(key))
		} else {
			failing++
		}
	}
	switch {
	case family == "":
		return ""
	case holding == nil:
		return "The result " + verb(family) + " none of the " + words.Int(failing) + "."
	case failing == 0:
		return "The result " + verb(family) + " all " + words.Int(len(holding)) + "."
	}
	return "The result " + verb(family) + " " + words.List(holding, tipDecisions) + ", but not the other " + words.Int(failing) + "."
}

// verb reads a family's name as one, if it is the models' own.
func verb(family string) string {
	return pick(family == "meets", "meets the requirements of", "has "+words.Name(family)+" = 1 for")
}
