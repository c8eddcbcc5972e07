package modelfile

import (
	"bufio"
	"io"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/models"
)

// WriteMPS writes a problem in the free MPS format. The objective is the first N row, and the other
// linear measures follow it. Names are kept, but for spaces and repeats.
func WriteMPS(w io.Writer, p *models.Problem) error {
	f, err := flatten(p, dialect{safe: safeInMPS, ranges: true, otherMeasures: true})
	if err != nil {
		return err
	}
	out := mpsWriter{output{bufio.NewWriter(w)}, f.variables, slices.Concat(f.measures, f.rows)}
	out.print("NAME ecosweep\n")
	if p.Maximize {
		out.print("OBJSENSE\n    MAX\n")
	}
	out.print("ROWS\n")
	for _, row := range out.rows {
		kind, _, _ := mpsForm(row)
		out.print(" ", kind, "  ", row.Name, "\n")
	}
	out.columns()
	out.vectors()
	out.bounds()
	out.print("ENDATA\n")
	return out.Flush()
}

// mpsWriter calls each vector as its section is called, which safeInMPS lets no row or column be.
type mpsWriter struct {
	output
	variables []models.Variable
	rows      []models.Row
}

// mpsForm gives a row's type, right-hand side and range. A ranged row keeps the bound nearer to
// zero exactly, since the other one is recomputed from the range.
func mpsForm(row models.Row) (kind string, rhs, width float64) {
	width = row.Upper - row.Lower
	if width == inf {
		width = 0
	}
	switch {
	case isFree(row):
		return "N", 0, 0
	case row.Lower == row.Upper:
		return "E", row.Lower, 0
	case math.Abs(row.Lower) <= math.Abs(row.Upper):
		return "G", row.Lower, width
	}
	return "L", row.Upper, width
}

func (w mpsWriter) entry(vector, row string, value float64) {
	w.print("    ", vector, "  ", row, "  ", numeral(value), "\n")
}

func (w mpsWriter) columns() {
	type entry struct {
		row   int
		value float64
	}
	columns := make([][]entry, len(w.variables))
	for i, row := range w.rows {
		for _, term := range row.Terms {
			columns[term.Var] = append(columns[term.Var], entry{i, term.Coef})
		}
	}
	w.print("COLUMNS\n")
	for j, v := range w.variables {
		if v.Integer && (j == 0 || !w.variables[j-1].Integer) {
			w.print("    MARKER  'MARKER'  'INTORG'\n")
		}
		if len(columns[j]) == 0 {
			w.entry(v.Name, w.rows[0].Name, 0)
		}
		for _, e := range columns[j] {
			w.entry(v.Name, w.rows[e.row].Name, e.value)
		}
		if v.Integer && (j == len(w.variables)-1 || !w.variables[j+1].Integer) {
			w.print("    MARKER  'MARKER'  'INTEND'\n")
		}
	}
}

func (w mpsWriter) vectors() {
	w.print("RHS\n")
	for _, row := range w.rows {
		if _, rhs, _ := mpsForm(row); rhs != 0 {
			w.entry("RHS", row.Name, rhs)
		}
	}
	heading := "RANGES\n"
	for _, row := range w.rows {
		if _, _, width := mpsForm(row); width != 0 {
			w.print(heading)
			heading = ""
			w.entry("RANGES", row.Name, width)
		}
	}
}

// bounds states every side on whose default readers differ.
func (w mpsWriter) bounds() {
	w.print("BOUNDS\n")
	for _, v := range w.variables {
		bound := func(kind, value string) { w.print(" ", kind, " BOUNDS  ", v.Name, value, "\n") }
		switch {
		case v.Lower == v.Upper:
			bound("FX", "  "+numeral(v.Lower))
			continue
		case v.Lower == -inf && v.Upper == inf:
			bound("FR", "")
			continue
		case v.Lower == -inf:
			bound("MI", "")
		case v.Lower != 0 || v.Upper < 0:
			bound("LO", "  "+numeral(v.Lower))
		}
		if v.Upper < inf {
			bound("UP", "  "+numeral(v.Upper))
		} else if v.Integer {
			bound("PL", "")
		}
	}
}
