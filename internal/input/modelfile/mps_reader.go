package modelfile

import (
	"errors"
	"math"
	"strings"

	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

type mpsSection uint8

const (
	mpsNone mpsSection = iota
	mpsName
	mpsSense
	mpsObjectiveName
	mpsRows
	mpsColumns
	mpsRHS
	mpsRanges
	mpsBounds
	mpsQuadratic
	mpsCone
	mpsSOS
	mpsIndicators
	mpsGeneralConstraints
	mpsPiecewise
	mpsScenarios
	mpsEnd
)

var mpsHeadings = map[string]mpsSection{
	"NAME": mpsName, "OBJSENSE": mpsSense, "OBJSENS": mpsSense, "OBJNAME": mpsObjectiveName,
	"ROWS": mpsRows, "LAZYCONS": mpsRows, "USERCUTS": mpsRows,
	"COLUMNS": mpsColumns, "RHS": mpsRHS, "RANGES": mpsRanges, "BOUNDS": mpsBounds,
	"QUADOBJ": mpsQuadratic, "QMATRIX": mpsQuadratic, "QSECTION": mpsQuadratic, "QCMATRIX": mpsQuadratic,
	"CSECTION": mpsCone, "SOS": mpsSOS, "SETS": mpsSOS, "INDICATORS": mpsIndicators,
	"GENCONS": mpsGeneralConstraints, "PWLOBJ": mpsPiecewise, "SCENARIOS": mpsScenarios,
	"ENDATA": mpsEnd,
}

// mpsUnsupported names what the sections hold that are refused unless they are empty.
var mpsUnsupported = map[mpsSection]string{
	mpsQuadratic: quadraticTerms, mpsCone: "conic constraints", mpsSOS: orderedSets, mpsIndicators: indicators,
	mpsGeneralConstraints: generalConstraints, mpsPiecewise: piecewiseLinear, mpsScenarios: fileScenarios,
}

// mpsReader parses the MPS format, free or fixed.
type mpsReader struct {
	*builder
	fixed   bool
	line    int
	section mpsSection
	ended   bool
	setOf   map[mpsSection]string // the name of each section's one vector

	rows     []mpsRow
	rowIndex map[string]int

	column    int // the latest, or -1
	inMarkers bool
	marked    []int           // the columns between integer markers
	entries   map[[2]int]bool // every row and column, once a column has come in two parts

	objective     string
	objectiveLine int
	senseGiven    bool
	pulpMaximizes bool
	fromGLPK      bool
}

// mpsRow is a row as the file gives it.
type mpsRow struct {
	name       string
	kind       byte // N, L, G or E
	terms      []models.Term
	rhs, width mpsValue
}

// mpsValue is a number and its line, which is 0 if the number was not given.
type mpsValue struct {
	value float64
	line  int
}

// readMPS tries the free format first. Names with spaces, which only the fixed format has, give a
// line too many fields, so they never pass for free format. Of two errors the later one is the real one.
func readMPS(file, text string) (*builder, error) {
	b, freeErr := readMPSAs(file, text, false)
	if freeErr == nil {
		return b, nil
	}
	b, fixedErr := readMPSAs(file, text, true)
	if fixedErr == nil || lineOf(fixedErr) > lineOf(freeErr) {
		return b, fixedErr
	}
	return nil, freeErr
}

func lineOf(err error) int {
	if input, ok := errors.AsType[*inputerr.Error](err); ok {
		return input.Place.Line
	}
	return 0
}

func readMPSAs(file, text string, fixed bool) (*builder, error) {
	r := &mpsReader{builder: newBuilder(file), fixed: fixed, column: -1, rowIndex: map[string]int{}, setOf: map[mpsSection]string{}}
	var fields []string
	for line := range strings.Lines(text) {
		r.line++
		if line[0] == '*' {
			r.comment(line)
			continue
		}
		if fields = appendFields(fields[:0], line); len(fields) == 0 {
			continue
		}
		err := r.readLine(line, fields)
		if err != nil && !r.ended && !strings.HasSuffix(line, "\n") {
			break // half a line is no fault of its own
		}
		if err != nil {
			return nil, err
		}
	}
	if !r.ended {
		return nil, r.errorf(lastLine(text), "the file stops without ENDATA: it is cut short, or that line must be added")
	}
	r.settleBounds()
	return r.builder, r.settleRows()
}

// comment notes the sense that PuLP gives in a comment, and a line that only GLPK's header has.
func (r *mpsReader) comment(line string) {
	r.pulpMaximizes = r.pulpMaximizes || strings.HasPrefix(line, "*SENSE:Maximize")
	r.fromGLPK = r.fromGLPK || strings.HasPrefix(line, "* Non-zeros:  ")
}

func (r *mpsReader) readLine(line string, fields []string) error {
	if section := r.headingOf(line, fields); section != mpsNone {
		return r.start(section, fields[1:])
	}
	if feature, refused := mpsUnsupported[r.section]; refused {
		return r.unsupported(r.line, feature)
	}
	switch {
	case r.ended:
		r.warnf(r.line, "the text after ENDATA is not read")
		return nil
	case r.section == mpsSense || r.section == mpsObjectiveName:
		return r.option(fields)
	case r.section <= mpsName:
		return r.errorf(r.line, "expected a section of an MPS file, such as NAME or ROWS, but found %s", quote(strings.TrimSpace(line)))
	case len(fields) == 1 && !isBlank(line[0]):
		return r.errorf(r.line, "unknown section %s", quote(fields[0]))
	}
	if r.fixed && !isMarker(fields) {
		var fits bool
		if fields, fits = fixedFields(fields[:0], line, r.section); !fits {
			return r.errorf(r.line, "the line does not keep to the columns of fixed MPS, which a file needs whose names hold spaces")
		}
	}
	switch r.section {
	case mpsRows:
		return r.row(fields)
	case mpsColumns:
		return r.entriesOfColumn(fields)
	case mpsBounds:
		return r.bound(fields)
	default:
		return r.vector(fields)
	}
}

// headingOf tells a heading from data that starts with a name such as RHS.
func (r *mpsReader) headingOf(line string, fields []string) mpsSection {
	indented := isBlank(line[0])
	if indented && len(fields) > 1 && r.section >= mpsRows {
		return mpsNone
	}
	section := mpsHeadings[strings.ToUpper(fields[0])]
	if len(fields) <= 2 || section == mpsCone || r.section < mpsRows {
		return section
	}
	return mpsNone
}

func (r *mpsReader) start(section mpsSection, arguments []string) error {
	if section == mpsRows && r.column >= 0 && !r.ended {
		return r.errorf(r.line, "the rows must come before COLUMNS")
	}
	r.section = section
	r.ended = r.ended || section == mpsEnd
	if (section == mpsSense || section == mpsObjectiveName) && len(arguments) > 0 && !r.ended {
		return r.option(arguments)
	}
	return nil
}

// option reads the value of OBJSENSE or OBJNAME.
func (r *mpsReader) option(fields []string) error {
	value := strings.Join(fields, " ")
	if r.section == mpsObjectiveName {
		r.objective, r.objectiveLine = value, r.line
		return nil
	}
	sense := lpHeadings[strings.ToLower(value)]
	if r.senseGiven || sense != lpMinimize && sense != lpMaximize {
		return r.errorf(r.line, "OBJSENSE takes one of MIN and MAX, but found %s", quote(value))
	}
	r.problem.Maximize, r.senseGiven = sense == lpMaximize, true
	return nil
}

// settleRows turns N rows into measures and the others into constraints.
func (r *mpsReader) settleRows() error {
	p := &r.problem
	for i := range r.rows {
		row := &r.rows[i]
		if row.kind == 'N' {
			if err := r.checkCoefficient(row.rhs.line, row.rhs.value); err != nil {
				return err
			}
			p.AddMeasure(row.name, "", "an N row of the model file", models.Expr{Terms: row.terms, Constant: r.constantOf(row)})
			continue
		}
		lower, upper := row.limits()
		if err := r.checkRowBounds(row.rhs.line, lower, upper); err != nil {
			return err
		}
		p.Rows = append(p.Rows, models.Row{
			Name: row.name, Lower: lower, Upper: upper, Terms: row.terms, LowerIsRHS: row.width.value != 0 && !row.rangesDown(),
		})
	}
	if r.pulpMaximizes && !r.senseGiven {
		p.Maximize = true
		r.warnf(0, "the objective is maximised, as PuLP's comment *SENSE:Maximize says, though the file has no OBJSENSE")
	}
	if r.fromGLPK {
		r.warnf(0, "GLPK wrote this MPS file, and leaves out the objective's sense and a MathProg objective's constant, so both may be missing: "+
			"a maximisation would be minimised. Write an LP file with --wlp, which has both")
	}
	return r.chooseObjective()
}

func (r *mpsReader) chooseObjective() error {
	p := &r.problem
	if r.objectiveLine > 0 {
		index, known := r.rowIndex[r.objective]
		if !known || r.rows[index].kind != 'N' {
			return r.errorf(r.objectiveLine, "OBJNAME names %s, which is no N row", quote(r.objective))
		}
		p.Objective = r.rows[index].name
	} else if len(p.Measures) > 0 {
		p.Objective = p.Measures[0].Name
	}
	return nil
}

// constantOf gives an N row's constant, which is minus its right-hand side for all but GLPK.
func (r *mpsReader) constantOf(row *mpsRow) float64 {
	if r.fromGLPK && row.rhs.value != 0 {
		r.warnf(row.rhs.line, "GLPK wrote this file, so the right-hand side of %s is added to it, where other programs subtract it", quote(row.name))
		return row.rhs.value
	}
	return 0 - row.rhs.value // never a negative zero
}

// rangesDown reports whether the right-hand side is the row's upper bound.
func (row *mpsRow) rangesDown() bool {
	return row.kind == 'L' || row.kind == 'E' && row.width.value < 0
}

func (row *mpsRow) limits() (lower, upper float64) {
	rhs, width := widen(row.rhs.value), math.Abs(widen(row.width.value))
	if row.width.line == 0 && row.kind != 'E' {
		width = inf
	}
	switch {
	case row.rangesDown() && width == inf:
		return -inf, rhs
	case row.rangesDown():
		return rhs - width, rhs
	case width == inf:
		return rhs, inf
	}
	return rhs, rhs + width
}
