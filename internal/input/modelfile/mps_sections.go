package modelfile

import (
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

// row reads a line of ROWS.
func (r *mpsReader) row(fields []string) error {
	fields = r.withoutComment(fields, 2)
	kind := strings.ToUpper(fields[0])
	const withPriorities = 6 // Gurobi adds an objective's priority, weight and two tolerances
	if kind == "N" && len(fields) == withPriorities && numberLength(fields[5]) > 0 {
		if len(r.rows) == 0 {
			r.warnOfPriorities()
		}
		fields = fields[:2]
	}
	if len(fields) != 2 || len(kind) != 1 || !strings.Contains("NLGE", kind) {
		return r.malformed("a row's type (N, L, G or E) and its name", fields)
	}
	name := strings.Clone(fields[1])
	if _, repeated := r.rowIndex[name]; repeated {
		return r.errorf(r.line, "an earlier row is called %s too", quote(name))
	}
	r.rowIndex[name] = len(r.rows)
	r.rows = append(r.rows, mpsRow{name: name, kind: kind[0]})
	return nil
}

func (r *mpsReader) malformed(what string, fields []string) error {
	return r.errorf(r.line, "expected %s, but found %s", what, quote(strings.Join(fields, " ")))
}

func isMarker(fields []string) bool {
	n := len(fields)
	return n >= 2 && strings.Trim(fields[n-2], `'"`) == "MARKER" && numberLength(strings.TrimLeft(fields[n-1], "+-")) == 0
}

func (r *mpsReader) marker(kind string) error {
	switch strings.Trim(kind, `'"`) {
	case "INTORG":
		r.inMarkers = true
	case "INTEND":
		r.inMarkers = false
	case "SOSORG", "SOSEND":
		return r.unsupported(r.line, orderedSets)
	default:
		return r.errorf(r.line, "unknown marker %s; expected 'INTORG' or 'INTEND'", quote(kind))
	}
	return nil
}

// entriesOfColumn reads a line of COLUMNS.
func (r *mpsReader) entriesOfColumn(fields []string) error {
	if isMarker(fields) {
		return r.marker(fields[len(fields)-1])
	}
	fields = r.withoutComment(fields, 3, 5)
	if len(fields) != 3 && len(fields) != 5 || fields[0] == "" && r.column < 0 {
		return r.malformed("a column's name and one or two pairs of a row and a number", fields)
	}
	if fields[0] != "" {
		r.enterColumn(fields[0])
	}
	return r.pairs(fields[1:], r.addEntry)
}

func (r *mpsReader) enterColumn(name string) {
	if r.column >= 0 && r.problem.Variables[r.column].Name == name {
		return
	}
	index, known := r.variables[name]
	if !known {
		index = r.addVariable(name)
	} else if r.entries == nil {
		r.entries = map[[2]int]bool{}
		for i := range r.rows {
			for _, term := range r.rows[i].terms {
				r.entries[[2]int{i, term.Var}] = true
			}
		}
	}
	r.column = index
	if variable := &r.problem.Variables[index]; r.inMarkers && !variable.Integer {
		variable.Integer = true
		r.marked = append(r.marked, index)
	}
}

// addEntry refuses a repeat, which some programs add, some ignore and some let replace the first.
func (r *mpsReader) addEntry(index int, value float64) error {
	row := &r.rows[index]
	repeated := len(row.terms) > 0 && row.terms[len(row.terms)-1].Var == r.column
	if key := [2]int{index, r.column}; r.entries != nil {
		repeated, r.entries[key] = r.entries[key], true
	}
	if repeated {
		return r.errorf(r.line, "the column %s has a second entry in the row %s", quote(r.problem.Variables[r.column].Name), quote(row.name))
	}
	row.terms = append(row.terms, models.Term{Var: r.column, Coef: value})
	return r.checkCoefficient(r.line, value)
}

// pairs hands each row and number among the fields to use.
func (r *mpsReader) pairs(fields []string, use func(row int, value float64) error) error {
	for pair := range slices.Chunk(fields, 2) {
		row, known := r.rowIndex[pair[0]]
		if !known {
			return r.errorf(r.line, "the row %s is not in ROWS%s", quote(pair[0]), suggest(pair[0], r.rowIndex))
		}
		value, err := r.number(pair[1])
		if err != nil {
			return err
		}
		if err := use(row, value); err != nil {
			return err
		}
	}
	return nil
}

func suggest(name string, known map[string]int) string {
	candidates := make([]string, len(known))
	for candidate, index := range known {
		candidates[index] = candidate
	}
	return inputerr.Suggest(name, candidates)
}

// vector reads a line of RHS or RANGES. The vector's own name may be left out.
func (r *mpsReader) vector(fields []string) error {
	fields = r.withoutComment(fields, 2, 3, 4, 5)
	if len(fields) < 2 || len(fields) > 5 {
		return r.malformed("a name and one or two pairs of a row and a number", fields)
	}
	if len(fields)%2 == 1 {
		if err := r.checkSet(fields[0]); err != nil {
			return err
		}
		fields = fields[1:]
	}
	return r.pairs(fields, func(index int, value float64) error {
		row := &r.rows[index]
		target, what := &row.rhs, "right-hand side"
		if r.section == mpsRanges {
			target, what = &row.width, "range"
		}
		switch {
		case r.section == mpsRanges && row.kind == 'N':
			return r.errorf(r.line, "%s is an N row, which cannot have a range", quote(row.name))
		case target.line > 0:
			return r.errorf(r.line, "the row %s has a %s already, on line %d", quote(row.name), what, target.line)
		}
		*target = mpsValue{value, r.line}
		return nil
	})
}

// checkSet refuses a second vector in a section, which some programs skip and some merge with the first.
func (r *mpsReader) checkSet(name string) error {
	switch first := r.setOf[r.section]; {
	case first == "":
		r.setOf[r.section] = name
	case name != "" && name != first:
		return r.errorf(r.line, "this section holds two vectors, %s and %s; keep one, or give both the same name", quote(first), quote(name))
	}
	return nil
}

// boundTakesValue lists the types of bound.
var boundTakesValue = map[string]bool{
	"LO": true, "UP": true, "FX": true, "LI": true, "UI": true, "FR": false, "MI": false, "PL": false, "BV": false,
}

// bound reads a line of BOUNDS: a type, the vector's name (which may be left out), a column and a value.
func (r *mpsReader) bound(fields []string) error {
	kind := strings.ToUpper(fields[0])
	takesValue, known := boundTakesValue[kind]
	if kind == "SC" || kind == "SI" {
		return r.unsupported(r.line, semiContinuous)
	}
	if !known {
		return r.errorf(r.line, "unknown type of bound %s; expected LO, UP, FX, FR, MI, PL, BV, LI or UI", quote(fields[0]))
	}
	fields = r.withoutComment(fields, 4)
	rest := fields[1:]
	if len(rest) == 1 || len(rest) == 2 && r.lacksSet(rest, takesValue) {
		rest = append([]string{""}, rest...)
	}
	if len(rest) != 3 && (len(rest) != 2 || takesValue) {
		return r.malformed("a bound's type, a name, a column and a number", fields)
	}
	if err := r.checkSet(rest[0]); err != nil {
		return err
	}
	index, known := r.variables[rest[1]]
	if !known { // some programs list unused variables only here
		index = r.addVariable(rest[1])
		r.warnf(r.line, "the variable %s has a bound, but is not in COLUMNS", quote(rest[1]))
	}
	if !takesValue {
		return r.applyBound(kind, index, 0)
	}
	value, err := r.number(rest[2])
	if err != nil {
		return err
	}
	return r.applyBound(kind, index, value)
}

// lacksSet reports whether two fields are a column and a value, rather than a vector and a column.
func (r *mpsReader) lacksSet(fields []string, takesValue bool) bool {
	_, firstIsColumn := r.variables[fields[0]]
	_, secondIsColumn := r.variables[fields[1]]
	return firstIsColumn && (takesValue || !secondIsColumn)
}

func (r *mpsReader) applyBound(kind string, index int, value float64) error {
	if kind == "LI" || kind == "UI" || kind == "BV" {
		r.problem.Variables[index].Integer = true
	}
	switch kind {
	case "LO", "LI":
		return r.setBound(r.line, index, lowerSide, value)
	case "UP", "UI":
		return r.setBound(r.line, index, upperSide, value)
	case "MI":
		return r.setBound(r.line, index, lowerSide, -inf)
	case "PL":
		return r.setBound(r.line, index, upperSide, inf)
	case "FX":
		return r.setBounds(r.line, index, value, value)
	case "FR":
		return r.setBounds(r.line, index, -inf, inf)
	default:
		return r.setBounds(r.line, index, 0, 1)
	}
}

// settleBounds applies the two defaults on which programs differ, and says so.
func (r *mpsReader) settleBounds() {
	variables := r.problem.Variables
	for _, index := range r.marked {
		if r.given[index] == 0 {
			variables[index].Upper = 1
			r.warnf(0, "the integer variable %s has no bounds, so it is binary, as in HiGHS, CPLEX and Gurobi; a PL bound lifts that", quote(variables[index].Name))
		}
	}
	for index := range variables {
		if r.given[index] == upperSide && variables[index].Upper < 0 {
			variables[index].Lower = -inf
			r.warnf(0, "%s has only a negative upper bound, so it has no lower bound, as in CPLEX", quote(variables[index].Name))
		}
	}
}
