// Package modeldiff compares exports of one model by name: it puts them in the same order, finds the
// numbers that differ, and interpolates those between the exports.
package modeldiff

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ecosweep/ecosweep/models"
)

// Part is a sort of number in a problem.
type Part uint8

// The parts, with what a Number's Index counts in each.
const (
	Lower       Part = iota // variables
	Upper                   // variables
	RowLower                // rows
	RowUpper                // rows
	Coefficient             // rows
	Cost                    // measures
	Constant                // measures
	// FirstOtherPart and those after it are free for callers.
	FirstOtherPart
)

// Number is the place of one number in a problem.
type Number struct {
	Part       Part
	Index, Var int32 // Var is the variable of a Coefficient or a Cost
}

// Compare orders numbers so that the terms of a row or a measure are together.
func (n Number) Compare(other Number) int {
	switch {
	case n.Part != other.Part:
		return cmp.Compare(n.Part, other.Part)
	case n.Index != other.Index:
		return cmp.Compare(n.Index, other.Index)
	}
	return cmp.Compare(n.Var, other.Var)
}

// Distinct sorts numbers in place, and drops repeats.
func Distinct(numbers []Number) []Number {
	slices.SortFunc(numbers, Number.Compare)
	return slices.Compact(numbers)
}

// Name is the number's address in a study, where it has one.
func (n Number) Name(p *models.Problem) string {
	switch n.Part {
	case Lower:
		return models.Name("lower", p.Variables[n.Index].Name)
	case Upper:
		return models.Name("upper", p.Variables[n.Index].Name)
	case RowLower, RowUpper:
		return models.Name("rhs", p.Rows[n.Index].Name)
	case Coefficient:
		return models.Name("coef", p.Rows[n.Index].Name, p.Variables[n.Var].Name)
	case Constant:
		return fmt.Sprintf("the constant of %s", p.Measures[n.Index].Name)
	}
	if measure := p.Measures[n.Index].Name; measure != p.Objective {
		return models.Name("coef", measure, p.Variables[n.Var].Name)
	}
	return models.Name("cost", p.Variables[n.Var].Name)
}

// Terms returns where a problem keeps the terms that a Coefficient or a Cost is among, and nil for other parts.
func (n Number) Terms(p *models.Problem) *[]models.Term {
	switch n.Part {
	case Coefficient:
		return &p.Rows[n.Index].Terms
	case Cost:
		return &p.Measures[n.Index].Expr.Terms
	}
	return nil
}

// In returns where a problem keeps the number. The position is that of its term, if it is one.
func (n Number) In(p *models.Problem, position int32) *float64 {
	switch n.Part {
	case Lower:
		return &p.Variables[n.Index].Lower
	case Upper:
		return &p.Variables[n.Index].Upper
	case RowLower:
		return &p.Rows[n.Index].Lower
	case RowUpper:
		return &p.Rows[n.Index].Upper
	case Coefficient:
		return &p.Rows[n.Index].Terms[position].Coef
	case Cost:
		return &p.Measures[n.Index].Expr.Terms[position].Coef
	}
	return &p.Measures[n.Index].Expr.Constant
}
