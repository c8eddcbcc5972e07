package modelfile

import (
	"bufio"
	"io"
	"math"

	"github.com/ecosweep/ecosweep/models"
)

// WriteLP writes a problem and its objective in the CPLEX LP format. Names are changed as far as
// that format needs, a row with two bounds becomes two rows, and other measures are left out.
func WriteLP(w io.Writer, p *models.Problem) error {
	f, err := flatten(p, dialect{safe: safeInLP})
	if err != nil {
		return err
	}
	out := lpWriter{output{bufio.NewWriter(w)}, f}
	if p.Maximize {
		out.print("Maximize\n")
	} else {
		out.print("Minimize\n")
	}
	out.expression(f.objectiveWithUnusedVariables())
	out.print("\nSubject To\n")
	out.constraints()
	out.bounds()
	out.integers()
	out.print("End\n")
	return out.Flush()
}

// output leaves errors to Flush, which reports the first.
type output struct{ *bufio.Writer }

func (o output) print(parts ...string) (length int) {
	for _, part := range parts {
		_, _ = o.WriteString(part)
		length += len(part)
	}
	return length
}

type lpWriter struct {
	output
	*flat
}

// objectiveWithUnusedVariables declares, with a zero cost, the variables that nothing else would.
func (f *flat) objectiveWithUnusedVariables() models.Row {
	objective, used := f.measures[0], make([]bool, len(f.variables))
	for _, term := range objective.Terms {
		used[term.Var] = true
	}
	for _, row := range f.rows {
		for _, term := range row.Terms {
			used[term.Var] = used[term.Var] || !isFree(row)
		}
	}
	for index := range used {
		if !used[index] {
			objective.Terms = append(objective.Terms, models.Term{Var: index})
		}
	}
	return objective
}

func isFree(row models.Row) bool { return row.Lower == -inf && row.Upper == inf }

func (w lpWriter) expression(row models.Row) {
	const wrapAfter = 90 // with the longest name, a line stays within CPLEX's 560 characters
	terms := row.Terms
	if len(terms) == 0 {
		terms = []models.Term{{}}
	}
	width := w.print(" ", row.Name, ":")
	for i, term := range terms {
		if width > wrapAfter {
			width = w.print("\n  ")
		}
		if term.Coef < 0 {
			width += w.print(" -")
		} else if i > 0 {
			width += w.print(" +")
		}
		if size := math.Abs(term.Coef); size != 1 {
			width += w.print(" ", numeral(size))
		}
		width += w.print(" ", w.variables[term.Var].Name)
	}
}

func (w lpWriter) constraints() {
	written := false
	for _, row := range w.rows {
		if isFree(row) {
			continue
		}
		written = true
		w.expression(row)
		switch {
		case row.Lower == row.Upper:
			w.print(" = ", numeral(row.Lower), "\n")
		case row.Upper == inf:
			w.print(" >= ", numeral(row.Lower), "\n")
		default:
			w.print(" <= ", numeral(row.Upper), "\n")
		}
	}
	if !written { // GLPK wants at least one
		w.expression(models.Row{Name: w.names.unique("none")})
		w.print(" >= 0\n")
	}
}

func (w lpWriter) bounds() {
	w.print("Bounds\n")
	for _, v := range w.variables {
		switch {
		case v.Lower == 0 && v.Upper == inf:
		case v.Lower == v.Upper:
			w.print(" ", v.Name, " = ", numeral(v.Lower), "\n")
		case v.Lower == -inf && v.Upper == inf:
			w.print(" ", v.Name, " free\n")
		case v.Upper == inf:
			w.print(" ", v.Name, " >= ", numeral(v.Lower), "\n")
		default:
			w.print(" ", numeral(v.Lower), " <= ", v.Name, " <= ", numeral(v.Upper), "\n")
		}
	}
}

func (w lpWriter) integers() {
	heading := "General\n"
	for _, v := range w.variables {
		if v.Integer {
			w.print(heading, " ", v.Name, "\n")
			heading = ""
		}
	}
}
