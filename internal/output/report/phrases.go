package report

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// namedSettings is how many parameters or choices fit in a sentence.
const namedSettings = 4

// settings writes a row's parameters or choices: "plan = paper, tax = 50".
func settings(columns []*seek.Column, row int64) string {
	var parts []string
	for _, column := range head(columns, namedSettings) {
		parts = append(parts, words.Name(column.Name)+" = "+setting(column, row))
	}
	if len(columns) > namedSettings {
		parts = append(parts, "…")
	}
	return strings.Join(parts, ", ")
}

func setting(column *seek.Column, row int64) string {
	switch column.Type {
	case frame.Text:
		return words.Name(column.Text(row))
	case frame.Int:
		return id(column.Int(row))
	case frame.Bool:
		return pick(column.Bool(row), "yes", "no")
	}
	return words.Setting(column.Float(row))
}

// amount writes a value with its unit.
func amount(value float64, unit string) string {
	switch {
	case unit == "" || unit == "money": // the models' word for whatever currency the tables are in
		return words.Number(value)
	case unicode.IsDigit(rune(unit[0])):
		return words.Number(value) + " (" + words.Name(unit) + ")"
	}
	return words.Number(value) + " " + words.Name(unit)
}

// label writes a column's name with its unit.
func label(field frame.Field) string {
	if field.Unit == "" {
		return words.Name(field.Name)
	}
	return words.Name(field.Name) + " (" + words.Name(field.Unit) + ")"
}

// extreme names the best value of a goal: "least cost".
func extreme(goal manifest.Goal) string {
	if goal.Maximize {
		return "greatest " + words.Name(goal.Name)
	}
	return "least " + words.Name(goal.Name)
}

// id writes the number of a scenario, a point or a solution as commands and tables take it.
func id(n int64) string {
	if n == frame.NullInt {
		return words.Missing
	}
	return fmt.Sprint(n)
}

func pick(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}
