package models

import "strings"

// Problem is a named sparse linear or mixed-integer program with its measures.
// A missing bound is an infinity of the right sign.
type Problem struct {
	Variables []Variable
	Rows      []Row
	Measures  []Measure

	// Objective names the linear measure that is optimised when a study names none. It may be empty.
	Objective string
	// Maximize gives the sense of Objective.
	Maximize bool
	// WeightTerms are the default terms of a weights analysis; * matches any text.
	WeightTerms []string
	// Current holds the measures' values in the state that the tables describe, which reports mark.
	Current map[string]float64
	// Warnings are shown once, before a run.
	Warnings []string
	// FollowerWarnings are shown too when the problem is the follower's in a bilevel study.
	FollowerWarnings []string
}

// Variable is a column of a problem.
type Variable struct {
	Name         string
	Lower, Upper float64
	Integer      bool
}

// Term is a coefficient times the variable at index Var.
type Term struct {
	Var  int
	Coef float64
}

// Row is the constraint Lower ≤ Σ Terms ≤ Upper. Terms of the same variable add up.
type Row struct {
	Name         string
	Lower, Upper float64
	Terms        []Term
	// LowerIsRHS says that the address rhs[row] of a row with two finite bounds means Lower, not Upper.
	LowerIsRHS bool
}

// Expr is the linear expression Constant + Σ Terms. Terms of the same variable add up.
type Expr struct {
	Terms    []Term
	Constant float64
}

// Measure is a number reported for every solution. It is the linear Expr unless Compute or
// PriceOf is set; only linear measures can be optimised or bounded.
type Measure struct {
	Name    string
	Unit    string
	Meaning string
	Expr    Expr
	// Compute gives a nonlinear measure from the variables' values. NaN and infinities become null.
	Compute func(x []float64) float64
	// PriceOf names a row. The measure is the size of its shadow price, with the integers held fixed.
	PriceOf string
}

// AddVariable appends a continuous variable and returns its index.
func (p *Problem) AddVariable(name string, lower, upper float64) int {
	p.Variables = append(p.Variables, Variable{Name: name, Lower: lower, Upper: upper})
	return len(p.Variables) - 1
}

// AddInteger appends an integer variable and returns its index.
func (p *Problem) AddInteger(name string, lower, upper float64) int {
	p.Variables = append(p.Variables, Variable{Name: name, Lower: lower, Upper: upper, Integer: true})
	return len(p.Variables) - 1
}

// AddRow appends the constraint lower ≤ e ≤ upper, moving e's constant into the bounds.
func (p *Problem) AddRow(name string, lower float64, e Expr, upper float64) {
	p.Rows = append(p.Rows, Row{Name: name, Lower: lower - e.Constant, Upper: upper - e.Constant, Terms: e.Terms})
}

// AddMeasure appends a linear measure.
func (p *Problem) AddMeasure(name, unit, meaning string, e Expr) {
	p.Measures = append(p.Measures, Measure{Name: name, Unit: unit, Meaning: meaning, Expr: e})
}

// Linear reports whether the measure is its Expr.
func (m *Measure) Linear() bool { return m.Compute == nil && m.PriceOf == "" }

// Add appends coef times a variable. A zero is kept, so that a model has the same shape in every scenario.
func (e *Expr) Add(variable int, coef float64) {
	e.Terms = append(e.Terms, Term{Var: variable, Coef: coef})
}

// AddExpr appends factor times another expression.
func (e *Expr) AddExpr(other Expr, factor float64) {
	for _, term := range other.Terms {
		e.Add(term.Var, factor*term.Coef)
	}
	e.Constant += factor * other.Constant
}

// Value evaluates the expression at x.
func (e Expr) Value(x []float64) float64 {
	sum := e.Constant
	for _, term := range e.Terms {
		// The conversion forbids a fused multiply-add, which would make the bytes depend on the processor.
		sum += float64(term.Coef * x[term.Var])
	}
	return sum
}

// Name joins a family and its keys as in "flow[city,landfill,2030]".
func Name(family string, keys ...string) string {
	size := len(family) + len(keys) + 1
	for _, key := range keys {
		size += len(key)
	}
	var name strings.Builder
	name.Grow(size)
	name.WriteString(family)
	separator := byte('[')
	for _, key := range keys {
		name.WriteByte(separator)
		name.WriteString(key)
		separator = ','
	}
	if len(keys) > 0 {
		name.WriteByte(']')
	}
	return name.String()
}
