package modelfile

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ecosweep/ecosweep/models"
)

// expression reads a sum of terms and constants, which may be empty. Terms of one variable are
// added up. An objective may end at a heading, whereas a constraint goes on to its comparison.
func (r *lpReader) expression(isObjective bool) (models.Expr, error) {
	var e models.Expr
	r.terms = r.terms[:0]
	for first := true; ; first = false {
		line := r.line
		sign, signed := r.sign()
		if !signed && (!first || r.at("<>=") || isObjective && r.endsObjective()) {
			break
		}
		coefficient, hasNumber := r.number()
		if !hasNumber {
			coefficient = 1
		} else if !r.take("*") && (r.name() == "" || isObjective && r.endsObjective()) {
			e.Constant += sign * coefficient
			continue
		}
		index, err := r.variable()
		if err != nil {
			return e, err
		}
		if err := r.checkCoefficient(line, r.addTerm(index, sign*coefficient)); err != nil {
			return e, err
		}
	}
	e.Terms = slices.Clone(r.terms)
	if isObjective {
		return e, r.checkCoefficient(r.line, e.Constant)
	}
	return e, nil
}

// endsObjective does not look at a name that touches its coefficient: in 2x+3y+… each look would
// run to the end of the line.
func (r *lpReader) endsObjective() bool {
	previous := r.text[r.pos-1]
	return r.atEnd() || !isDigit(previous) && previous != '.' && (r.atHeading() || r.atLabel())
}

// addTerm returns the variable's coefficient so far.
func (r *lpReader) addTerm(index int, coefficient float64) float64 {
	if at := r.termOf[index]; at < len(r.terms) && r.terms[at].Var == index {
		r.terms[at].Coef += coefficient
		return r.terms[at].Coef
	}
	r.termOf[index] = len(r.terms)
	r.terms = append(r.terms, models.Term{Var: index, Coef: coefficient})
	return coefficient
}

// typographic are the signs of word processors. Any other reader takes them as part of a name.
const typographic = "−–—≤≥×·²³\u00a0\u2009\u200b\ufeff"

var quotient = regexp.MustCompile(`/[0-9.]+$`)

// variable reads a name, and declares it if it is new.
func (r *lpReader) variable() (int, error) {
	name := r.name()
	// Writers mostly go through the variables in order, and a comparison is far cheaper than a look-up.
	index, known := r.next, r.next < len(r.problem.Variables) && r.problem.Variables[r.next].Name == name
	if !known {
		index, known = r.variables[name]
	}
	if !known {
		family, _, _ := strings.Cut(name, "[")
		family, _, _ = strings.Cut(family, "(")
		switch {
		case name == "" || strings.EqualFold(name, "nan") || isInfinity(name):
			return 0, r.expected("a number or a variable")
		case utf8.RuneCountInString(family) < len(family) && strings.ContainsAny(family, typographic):
			return 0, r.errorf(r.line, "%+q holds a typographic sign or space; type -, <=, >= and spaces in plain ASCII", name)
		case strings.ContainsAny(name[len(name)-1:], ",;"):
			return 0, r.errorf(r.line, "%s ends in punctuation; only spaces part names in the LP format", quote(name))
		case strings.ContainsAny(family, "+-*^"):
			r.warnf(r.line, "%s is one variable's name, as only spaces end a name in a file from Gurobi", quote(name))
		case strings.Contains(name, "/") && quotient.MatchString(name):
			r.warnf(r.line, "%s is one variable's name, as the LP format has no division", quote(name))
		}
		index = r.addVariable(name)
		r.termOf = append(r.termOf, 0)
	}
	r.advance(len(name))
	r.next = index + 1
	return index, nil
}

// listedVariable reads a name after the constraints. A new one is allowed, and often a misspelling.
func (r *lpReader) listedVariable() (int, error) {
	line, before := r.line, len(r.problem.Variables)
	index, err := r.variable()
	if err == nil && index == before {
		r.warnf(line, "the variable %s is in neither the objective nor a constraint", quote(r.problem.Variables[index].Name))
	}
	return index, err
}

// expected describes what is wrong with the next token.
func (r *lpReader) expected(what string) error {
	rest := r.rest()
	switch {
	case r.atEnd():
		return r.errorf(lastLine(r.text), "the file stops without End: it is cut short, or that line must be added")
	case r.section != lpNone && r.at("[*^"):
		return r.unsupported(r.line, quadraticTerms)
	case strings.HasPrefix(rest, "->") || strings.HasPrefix(rest, "<->") || strings.HasPrefix(rest, "<-"):
		return r.unsupported(r.line, indicators)
	case r.section != lpNone && setType.MatchString(r.restOfLine()):
		return r.unsupported(r.line, orderedSets)
	}
	return r.errorf(r.line, "expected %s, but found %s", what, quote(strings.TrimSpace(r.restOfLine())))
}

// setType marks a special ordered set that stands among the constraints, as in "s: S1:: x:1 y:2".
var setType = regexp.MustCompile(`^(S[12])?\s*::`)

func lastLine(text string) int { return 1 + strings.Count(strings.TrimRight(text, " \t\n"), "\n") }
