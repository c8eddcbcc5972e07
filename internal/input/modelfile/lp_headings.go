package modelfile

import (
	"strings"
	"unicode"
)

type lpSection uint8

const (
	lpNone lpSection = iota
	lpMinimize
	lpMaximize
	lpConstraints
	lpLazy
	lpCuts
	lpBounds
	lpGeneral
	lpBinary
	lpSemi
	lpSOS
	lpGeneralConstraints
	lpPiecewise
	lpScenario
	lpEnd
)

var lpHeadings = map[string]lpSection{
	"min": lpMinimize, "minimize": lpMinimize, "minimise": lpMinimize, "minimum": lpMinimize,
	"max": lpMaximize, "maximize": lpMaximize, "maximise": lpMaximize, "maximum": lpMaximize,
	"subject to": lpConstraints, "such that": lpConstraints, "st": lpConstraints, "st.": lpConstraints, "s.t.": lpConstraints,
	"lazy constraints": lpLazy, "user cuts": lpCuts,
	"bound": lpBounds, "bounds": lpBounds,
	"gen": lpGeneral, "general": lpGeneral, "generals": lpGeneral, "int": lpGeneral, "integer": lpGeneral, "integers": lpGeneral,
	"bin": lpBinary, "binary": lpBinary, "binaries": lpBinary,
	"semi": lpSemi, "semis": lpSemi, "semi-continuous": lpSemi, "semi-integer": lpSemi,
	"sos": lpSOS, "sos1": lpSOS, "sos2": lpSOS,
	"general constraints": lpGeneralConstraints, "general constraint": lpGeneralConstraints, "gencons": lpGeneralConstraints,
	"pwlobj": lpPiecewise, "pwl": lpPiecewise, "scenario": lpScenario,
	"end": lpEnd,
}

// lpUnsupported names what the sections hold that are refused unless they are empty.
var lpUnsupported = map[lpSection]string{
	lpSemi: semiContinuous, lpSOS: orderedSets, lpGeneralConstraints: generalConstraints,
	lpPiecewise: piecewiseLinear, lpScenario: fileScenarios,
}

// The features that are refused by name.
const (
	quadraticTerms     = "quadratic terms"
	semiContinuous     = "semi-continuous and semi-integer variables"
	orderedSets        = "special ordered sets (SOS)"
	indicators         = "indicator constraints"
	generalConstraints = "general constraints"
	piecewiseLinear    = "piecewise-linear functions"
	fileScenarios      = "scenarios inside a model file"
)

// keyword returns the section that the next word or two would start, and the position after them.
func (s *lpScanner) keyword() (lpSection, lpScanner) {
	const longestKeyword = len("semi-continuous")
	word, after := s.word(), *s
	if word == "" || len(word) > longestKeyword {
		return lpNone, after
	}
	after.advance(len(word))
	word = strings.ToLower(word)
	switch word {
	case "subject", "such", "lazy", "user", "general":
		second := after.word()
		if section := lpHeadings[word+" "+strings.ToLower(second)]; section != lpNone && !after.startsLine() {
			after.advance(len(second))
			return section, after
		}
	}
	return lpHeadings[word], after
}

// atHeading reports whether a section starts at a place where a name could stand too. No keyword
// is reserved, and models do have variables called gen, bin or end.
func (r *lpReader) atHeading() bool {
	if r.atEnd() {
		return true
	}
	section, after := r.keyword()
	switch {
	case section == lpNone:
		return false
	case section == lpEnd && after.atEnd():
		return true
	case after.at("<>="):
		return false
	case !after.startsLine() && after.at(":"): // a label, unless it is "Subject To:"
		return strings.ContainsAny(r.text[r.pos:after.pos], " \t") && section == lpConstraints && r.section <= lpMaximize
	case !after.startsLine() && (after.at("+-") || strings.EqualFold(after.word(), "free")):
		return false
	}
	if _, isVariable := r.variables[r.word()]; isVariable {
		return r.variableIsHeading()
	}
	return r.startsLine() || r.section > lpMaximize || section == lpConstraints && r.word() != "st"
}

// variableIsHeading decides by the layout on a keyword that is also a variable's name.
func (r *lpReader) variableIsHeading() bool {
	if r.indent < 0 || r.indent > r.headingIndent || unicode.IsUpper(rune(r.text[r.pos])) != r.headingIsCapital {
		return false
	}
	if r.inList() && r.warnedAt != r.pos {
		r.warnedAt = r.pos
		r.warnf(r.line, "%s is read as the heading of a section, though a variable has that name; indent it if the variable is meant", quote(r.word()))
	}
	return true
}

// inList reports whether the section is a list of names.
func (r *lpReader) inList() bool { return r.section == lpGeneral || r.section == lpBinary }
