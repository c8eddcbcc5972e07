package modelfile

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/ecosweep/ecosweep/models"
)

// lpReader parses the CPLEX LP format.
type lpReader struct {
	*builder
	lpScanner

	section          lpSection
	headingIndent    int
	headingIsCapital bool
	warnedAt         int

	terms    []models.Term // of the expression being read
	termOf   []int         // for each variable, its place in terms, if it is there
	next     int           // the variable after the last one that was read
	rowLines []int
	binaries []int
}

// bytesPerVariable is typical of a large LP file. Growing the index of names takes as long as filling it.
const bytesPerVariable = 200

func readLP(file, text string) (*builder, error) {
	r := &lpReader{builder: newBuilder(file), lpScanner: newLPScanner(text)}
	r.variables = make(map[string]int, len(text)/bytesPerVariable)
	for r.section != lpEnd {
		if err := r.heading(); err != nil {
			return nil, err
		}
		if err := r.body(); err != nil {
			return nil, err
		}
	}
	for _, index := range r.binaries {
		variable := &r.problem.Variables[index]
		variable.Lower, variable.Upper = max(variable.Lower, 0), min(variable.Upper, 1)
	}
	r.nameRows()
	return r.builder, nil
}

func (r *lpReader) heading() error {
	section, after := r.keyword()
	isObjective := section == lpMinimize || section == lpMaximize
	switch {
	case r.section == lpNone && !isObjective:
		return r.expected("Minimize or Maximize, with which a CPLEX LP file starts")
	case r.section != lpNone && isObjective:
		return r.errorf(r.line, "a second objective section; write further objectives under `measures` in the study")
	case section == lpNone:
		return r.expected("+, - or the next section, such as Subject To")
	case section == lpConstraints && r.section > lpCuts:
		return r.errorf(r.line, "the constraints must come straight after the objective")
	case isObjective && after.at(":") && strings.Contains(r.text, ";"):
		return r.errorf(r.line, "this looks like lp_solve's LP format; convert it with: lp_solve -S3 -parse FILE -wfmps model.mps")
	}
	r.section, r.headingIndent, r.headingIsCapital = section, max(r.indent, 0), unicode.IsUpper(rune(r.text[r.pos]))
	r.lpScanner = after
	if !r.startsLine() {
		r.take(":")
	}
	return nil
}

func (r *lpReader) body() error {
	var statement func() error
	switch r.section {
	case lpMinimize, lpMaximize:
		return r.objectives()
	case lpEnd:
		if !r.atEnd() {
			return r.errorf(r.line, "%s follows End, and would not be read", quote(r.restOfLine()))
		}
		return nil
	case lpConstraints, lpCuts:
		statement = r.constraint
	case lpLazy:
		r.skipLaziness()
		statement = r.constraint
	case lpBounds:
		statement = r.bound
	case lpGeneral, lpBinary:
		statement = r.integer
	default:
		statement = func() error { return r.unsupported(r.line, lpUnsupported[r.section]) }
	}
	for !r.atHeading() {
		if err := statement(); err != nil {
			return err
		}
	}
	return nil
}

// skipLaziness passes the level in Gurobi's heading "Lazy Constraints 2".
func (r *lpReader) skipLaziness() {
	ahead := r.lpScanner
	if _, found := ahead.number(); found && !r.startsLine() && ahead.startsLine() {
		r.lpScanner = ahead
	}
}

var glpkConstant = regexp.MustCompile(`\\\* constant term = (\S+) \*\\`)

func (r *lpReader) objectives() error {
	start, several := r.pos, r.takeWord("multi-objectives")
	r.problem.Maximize = r.section == lpMaximize
	names := map[string]bool{}
	for more := true; more; more = several && r.atLabel() {
		line, name := r.line, ""
		if !r.atHeading() {
			name, _ = r.label()
		}
		if name == "" {
			name = defaultObjective
		}
		if names[name] {
			return r.errorf(line, "two objectives are called %s", quote(name))
		}
		names[name] = true
		if several {
			r.skipPriorities()
		}
		e, err := r.expression(true)
		if err != nil {
			return err
		}
		r.problem.AddMeasure(name, "", "an objective of the model file", e)
	}
	r.problem.Objective = r.problem.Measures[0].Name
	if several {
		r.warnOfPriorities()
	}
	if match := glpkConstant.FindStringSubmatch(r.text[start:r.pos]); match != nil {
		return r.addGLPKConstant(match[1])
	}
	return nil
}

// addGLPKConstant counts the objective's constant, which GLPK writes as a comment.
func (r *lpReader) addGLPKConstant(written string) error {
	constant, err := strconv.ParseFloat(written, 64)
	if err != nil || math.IsNaN(constant) {
		return r.errorf(r.line, "GLPK's comment gives the objective's constant as %s, which is not a number", quote(written))
	}
	r.problem.Measures[0].Expr.Constant += constant
	return r.checkCoefficient(r.line, constant)
}

// skipPriorities passes "Priority=2 Weight=1 AbsTol=0 RelTol=0".
func (r *lpReader) skipPriorities() {
	for {
		ahead := r.lpScanner
		ahead.advance(len(ahead.name()))
		if !ahead.take("=") {
			return
		}
		if _, found := ahead.signedNumber(); !found {
			return
		}
		r.lpScanner = ahead
	}
}

func (b *builder) warnOfPriorities() {
	b.warnf(0, "the priorities and weights of the file's objectives are not used: each is a measure, and the first is the model's own objective")
}

func (r *lpReader) constraint() error {
	line := r.line
	name, _ := r.label()
	start := r.pos
	e, err := r.expression(false)
	if err != nil {
		return err
	}
	startsWithNumber := len(e.Terms) == 0 && r.pos > start
	c, found := r.comparison()
	if !found {
		return r.expected("+, - or a comparison (<=, >= or =)")
	}
	limits := interval{-inf, inf}
	if startsWithNumber && !r.atLastNumber() {
		e, err = r.rangedRow(&limits, e.Constant, c)
	} else {
		err = r.rightSide(&limits, c)
	}
	if err != nil {
		return err
	}
	if err := r.checkCoefficient(line, e.Constant); err != nil {
		return err
	}
	if err := r.checkRowBounds(line, limits.lower, limits.upper); err != nil {
		return err
	}
	r.problem.AddRow(name, limits.lower, e, limits.upper)
	r.rowLines = append(r.rowLines, line)
	if !r.startsLine() && !r.atLabel() && !r.atHeading() {
		return r.expected("the end of the line, as the right side of a constraint is one number")
	}
	return nil
}

func (r *lpReader) atLastNumber() bool {
	ahead := r.lpScanner
	_, found := ahead.signedNumber()
	return found && ahead.startsLine()
}

type interval struct{ lower, upper float64 }

func (i *interval) limit(c comparison, value float64) {
	if c&atLeast != 0 {
		i.lower = widen(value)
	}
	if c&atMost != 0 {
		i.upper = widen(value)
	}
}

func (r *lpReader) rightSide(limits *interval, c comparison) error {
	value, found := r.signedNumber()
	if !found {
		return r.expected("a number, as variables belong on the left of the comparison")
	}
	limits.limit(c, value)
	return nil
}

// rangedRow reads the rest of "1 <= x + y" or "1 <= x + y <= 2".
func (r *lpReader) rangedRow(limits *interval, left float64, first comparison) (models.Expr, error) {
	limits.limit(first.mirrored(), left)
	start := r.pos
	e, err := r.expression(false)
	if err != nil {
		return e, err
	}
	if r.pos == start {
		return e, r.expected("a number or a variable")
	}
	second, found := r.comparison()
	if !found {
		return e, nil
	}
	if second != first || first == equal {
		return e, r.errorf(r.line, "the two comparisons of a range must both be <= or both be >=")
	}
	return e, r.rightSide(limits, second)
}

// nameRows calls an unnamed row R1, R2, … by its position, and tells rows of the same name apart.
func (r *lpReader) nameRows() {
	rows := r.problem.Rows
	taken := newNameSet(len(rows))
	var renamed []int
	for i := range rows {
		if rows[i].Name == "" || !taken.add(rows[i].Name) {
			renamed = append(renamed, i)
		}
	}
	for _, i := range renamed {
		name := rows[i].Name
		if name == "" {
			rows[i].Name = taken.unique(fmt.Sprintf("R%d", i+1))
			continue
		}
		rows[i].Name = taken.unique(name)
		r.warnf(r.rowLines[i], "an earlier constraint is called %s too, so this one is %s", quote(name), quote(rows[i].Name))
	}
}
