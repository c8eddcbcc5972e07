// Package lp holds the matrix form of an LP or MILP, and the checks that decide from that data alone
// whether an answer is right. Every solver reads this form, and none is trusted without these checks.
package lp

import (
	"bytes"
	"slices"
	"unsafe"

	"github.com/ecosweep/ecosweep/models"
)

// Model is the problem: minimise Offset + Cost·x with Lower ≤ x ≤ Upper and RowLower ≤ Ax ≤ RowUpper.
// A missing bound is an infinity. Callers change a model in place between solves; the solver finds
// what differs.
type Model struct {
	Cost         []float64
	Offset       float64
	Lower, Upper []float64
	Integer      []bool

	RowLower, RowUpper []float64
	// Row i of A is Index and Value from Start[i] to Start[i+1]. It names a variable at most once,
	// and may hold zeros.
	Start, Index []int32
	Value        []float64
}

// FromProblem converts a problem's variables and rows. The costs are zero.
func FromProblem(p *models.Problem) *Model {
	n, terms := len(p.Variables), 0
	for i := range p.Rows {
		terms += len(p.Rows[i].Terms)
	}
	m := &Model{
		Cost: make([]float64, n), Lower: make([]float64, n), Upper: make([]float64, n), Integer: make([]bool, n),
		RowLower: make([]float64, 0, len(p.Rows)), RowUpper: make([]float64, 0, len(p.Rows)),
		Start: make([]int32, 1, len(p.Rows)+1), Index: make([]int32, 0, terms), Value: make([]float64, 0, terms),
	}
	for j, variable := range p.Variables {
		m.Lower[j], m.Upper[j], m.Integer[j] = variable.Lower, variable.Upper, variable.Integer
	}
	seen := make([]int32, n)
	for i := range p.Rows {
		m.addRow(p.Rows[i].Lower, p.Rows[i].Terms, p.Rows[i].Upper, seen)
	}
	return m
}

// AddRow appends lower ≤ Σ terms ≤ upper and returns its index. Terms of the same variable add up.
func (m *Model) AddRow(lower float64, terms []models.Term, upper float64) int {
	return m.addRow(lower, terms, upper, make([]int32, len(m.Cost)))
}

// addRow keeps in seen, for each variable, one more than the position of its latest entry.
func (m *Model) addRow(lower float64, terms []models.Term, upper float64, seen []int32) int {
	start, index, value := int32(len(m.Index)), m.Index, m.Value
	for _, term := range terms {
		if at := seen[term.Var]; at > start {
			value[at-1] += term.Coef
			continue
		}
		index, value = append(index, int32(term.Var)), append(value, term.Coef)
		seen[term.Var] = int32(len(index))
	}
	m.Index, m.Value = index, value
	m.Start = append(m.Start, int32(len(m.Index)))
	m.RowLower, m.RowUpper = append(m.RowLower, lower), append(m.RowUpper, upper)
	return len(m.RowLower) - 1
}

// SetObjective makes the model minimise sign × e.
func (m *Model) SetObjective(e models.Expr, sign float64) {
	clear(m.Cost)
	for _, term := range e.Terms {
		m.Cost[term.Var] += float64(sign * term.Coef)
	}
	m.Offset = sign * e.Constant
}

// HasIntegers reports whether an integer variable is free to take more than one value.
func (m *Model) HasIntegers() bool {
	for j, integer := range m.Integer {
		if integer && m.Lower[j] != m.Upper[j] {
			return true
		}
	}
	return false
}

// Clone returns a copy that shares nothing.
func (m *Model) Clone() *Model {
	return &Model{
		Cost: slices.Clone(m.Cost), Offset: m.Offset,
		Lower: slices.Clone(m.Lower), Upper: slices.Clone(m.Upper), Integer: slices.Clone(m.Integer),
		RowLower: slices.Clone(m.RowLower), RowUpper: slices.Clone(m.RowUpper),
		Start: slices.Clone(m.Start), Index: slices.Clone(m.Index), Value: slices.Clone(m.Value),
	}
}

// CopyFrom makes the model equal to another, reusing its memory.
func (m *Model) CopyFrom(other *Model) {
	m.Cost, m.Offset = append(m.Cost[:0], other.Cost...), other.Offset
	m.Lower, m.Upper = append(m.Lower[:0], other.Lower...), append(m.Upper[:0], other.Upper...)
	m.Integer = append(m.Integer[:0], other.Integer...)
	m.RowLower, m.RowUpper = append(m.RowLower[:0], other.RowLower...), append(m.RowUpper[:0], other.RowUpper...)
	m.Start, m.Index = append(m.Start[:0], other.Start...), append(m.Index[:0], other.Index...)
	m.Value = append(m.Value[:0], other.Value...)
}

// Row returns the variables and coefficients of row i.
func (m *Model) Row(i int) (index []int32, value []float64) {
	return m.Index[m.Start[i]:m.Start[i+1]], m.Value[m.Start[i]:m.Start[i+1]]
}

// SharedRows counts the leading rows that have the same entries in both models, coefficients aside.
func (m *Model) SharedRows(other *Model) int {
	rows := min(len(m.RowLower), len(other.RowLower))
	for i := range rows {
		mine, _ := m.Row(i)
		theirs, _ := other.Row(i)
		if !slices.Equal(mine, theirs) {
			return i
		}
	}
	return rows
}

// SameMatrix reports whether both models have the same rows, bounds aside.
func (m *Model) SameMatrix(other *Model) bool {
	return sameBytes(m.Start, other.Start) && sameBytes(m.Index, other.Index) && (sameBytes(m.Value, other.Value) || slices.Equal(m.Value, other.Value))
}

// sameBytes is ten times quicker than slices.Equal.
func sameBytes[T int32 | float64](a, b []T) bool {
	view := func(values []T) []byte {
		return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(values[0])))
	}
	return bytes.Equal(view(a), view(b))
}

// SameRegion reports whether both models have the same variables and constraints.
func (m *Model) SameRegion(other *Model) bool {
	return m.SameBounds(other) && slices.Equal(m.Integer, other.Integer) && m.SameMatrix(other)
}

// SameBounds reports whether both models have the same bounds on variables and rows.
func (m *Model) SameBounds(other *Model) bool {
	return slices.Equal(m.RowLower, other.RowLower) && slices.Equal(m.RowUpper, other.RowUpper) &&
		slices.Equal(m.Lower, other.Lower) && slices.Equal(m.Upper, other.Upper)
}

// Objective evaluates the objective at x.
func (m *Model) Objective(x []float64) float64 {
	sum := m.Offset
	for j, cost := range m.Cost {
		sum += float64(cost * x[j])
	}
	return sum
}

// A basis has one of these bytes for each variable, and then for each row. They are HiGHS's codes.
const (
	AtLower byte = iota
	Basic
	AtUpper
	AtZero // a free variable that is not basic
)

// Vertex is an optimum that is still to be checked, with its basis.
type Vertex struct {
	X, RowPrice []float64
	// Reduced holds the variables' reduced costs, where the solver gives them.
	Reduced []float64
	Basis   []byte
}
