package modelfile

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ecosweep/ecosweep/internal/input/tolerance"
	"github.com/ecosweep/ecosweep/models"
)

// flat is a problem reduced to what every solver reads alike: safe names, a variable at most once
// in a row, and no constants.
type flat struct {
	variables []models.Variable
	// measures are rows without bounds. The first is the objective.
	measures []models.Row
	rows     []models.Row
	// names holds the names of rows and measures.
	names nameSet
}

// dialect is what the writers of the two formats ask of flatten.
type dialect struct {
	safe          func(string) string
	ranges        bool // a row may have two different bounds
	otherMeasures bool
}

func flatten(p *models.Problem, d dialect) (*flat, error) {
	f := &flat{variables: slices.Clone(p.Variables), names: newNameSet(len(p.Rows))}
	measures, err := measuresOf(p, d.otherMeasures)
	if err != nil {
		return nil, err
	}
	f.addMeasures(measures)
	for _, row := range p.Rows {
		f.addRow(row, d.ranges)
	}
	for i := range f.variables {
		// GLPK refuses a fractional bound on an integer.
		if v := &f.variables[i]; v.Integer {
			v.Lower, v.Upper = math.Ceil(v.Lower-tolerance.Whole), math.Floor(v.Upper+tolerance.Whole)
		}
	}
	var variableNames, rowNames []*string
	for i := range f.variables {
		variableNames = append(variableNames, &f.variables[i].Name)
	}
	place := make([]int, len(f.variables))
	for _, rows := range [][]models.Row{f.rows, f.measures} {
		for i := range rows {
			if rows[i].Terms, err = merged(&rows[i], place); err != nil {
				return nil, err
			}
			rowNames = append(rowNames, &rows[i].Name)
		}
	}
	newNameSet(len(variableNames)).assign(variableNames, d.safe)
	f.names.assign(rowNames, d.safe)
	return f, nil
}

// measuresOf lists the objective, which is empty if the problem has none, and then the other linear measures.
func measuresOf(p *models.Problem, others bool) ([]models.Measure, error) {
	measures := []models.Measure{{Name: defaultObjective}}
	found := p.Objective == ""
	for _, measure := range p.Measures {
		switch {
		case !measure.Linear():
		case measure.Name == p.Objective && !found:
			measures[0], found = measure, true
		case others:
			measures = append(measures, measure)
		}
	}
	if !found {
		return nil, fmt.Errorf("the objective %q is not a linear measure", p.Objective)
	}
	return measures, nil
}

// addMeasures carries constants on a variable fixed at 1. GLPK reads no constant in an LP file and
// gives the one in an MPS file the other sign, and HiGHS adds that of any N row to the objective.
func (f *flat) addMeasures(measures []models.Measure) {
	one := len(f.variables)
	needed := one == 0 // an empty row is written with a zero coefficient, which takes a variable
	for _, measure := range measures {
		terms := slices.Clip(measure.Expr.Terms)
		if measure.Expr.Constant != 0 {
			terms, needed = append(terms, models.Term{Var: one, Coef: measure.Expr.Constant}), true
		}
		f.measures = append(f.measures, models.Row{Name: measure.Name, Lower: -inf, Upper: inf, Terms: terms})
	}
	if needed {
		f.variables = append(f.variables, models.Variable{Name: "constant", Lower: 1, Upper: 1})
	}
}

// addRow splits a row with two bounds if the format cannot hold it.
func (f *flat) addRow(row models.Row, ranges bool) {
	twoSided := row.Lower > -inf && row.Upper < inf && row.Lower != row.Upper
	if !twoSided || ranges && row.Lower < row.Upper {
		f.rows = append(f.rows, row)
		return
	}
	f.rows = append(f.rows,
		models.Row{Name: row.Name + "_lower", Lower: row.Lower, Upper: inf, Terms: row.Terms},
		models.Row{Name: row.Name + "_upper", Lower: -inf, Upper: row.Upper, Terms: row.Terms})
}

// merged returns a row's terms with those of one variable added up, and without zeros.
// place is scratch space, with an entry for each variable.
func merged(row *models.Row, place []int) ([]models.Term, error) {
	terms := make([]models.Term, 0, len(row.Terms))
	for _, term := range row.Terms {
		if math.IsNaN(term.Coef) || math.IsInf(term.Coef, 0) {
			return nil, fmt.Errorf("%q has a coefficient of %v", row.Name, term.Coef)
		}
		if at := place[term.Var]; at < len(terms) && terms[at].Var == term.Var {
			terms[at].Coef += term.Coef
			continue
		}
		place[term.Var] = len(terms)
		terms = append(terms, term)
	}
	return slices.DeleteFunc(terms, func(term models.Term) bool { return term.Coef == 0 }), nil
}

// numeral is the shortest text that reads back as the same number.
func numeral(value float64) string {
	const plainFrom, plainBelow = 1e-4, 1e15
	switch size := math.Abs(value); {
	case size == 0:
		return "0"
	case size >= plainFrom && size < plainBelow:
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}
