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
func FromProblem(p *models.Problem) *Model { return new(Model).Load(p) }

// Load is FromProblem into the model's own memory.
func (m *Model) Load(p *models.Problem) *Model {
	n, rows, terms := len(p.Variables), len(p.Rows), 0
	for i := range p.Rows {
		terms += len(p.Rows[i].Terms)
	}
	*m = Model{
		Cost: sized(m.Cost, n), Lower: sized(m.Lower, n), Upper: sized(m.Upper, n), Integer: sized(m.Integer, n),
		RowLower: sized(m.RowLower, rows), RowUpper: sized(m.RowUpper, rows),
		Start: sized(m.Start, rows+1), Index: sized(m.Index, terms), Value: sized(m.Value, terms),
	}
	clear(m.Cost)
	for j := range p.Variables {
		variable := &p.Variables[j]
		m.Lower[j], m.Upper[j], m.Integer[j] = variable.Lower, variable.Upper, variable.Integer
	}
	seen, end := make([]int32, n), int32(0)
	for i := range p.Rows {
		row := &p.Rows[i]
		m.Start[i], m.RowLower[i], m.RowUpper[i] = end, row.Lower, row.Upper
		end = mergeTerms(m.Index, m.Value, end, row.Terms, seen)
	}
	m.Start[rows], m.Index, m.Value = end, m.Index[:end], m.Value[:end]
	return m
}

// sized is never nil, which for a solution would mean that there is none.
func sized[T any](values []T, length int) []T {
	if values == nil || cap(values) < length {
		return make([]T, length)
	}
	return values[:length]
}

// mergeTerms writes a row's entries from a position on, and returns their end. It keeps in seen, for
// each variable, one more than the position of its latest entry.
func mergeTerms(index []int32, value []float64, start int32, terms []models.Term, seen []int32) (end int32) {
	end = start
	for _, term := range terms {
		if at := seen[term.Var]; at > start {
			value[at-1] += term.Coef
			continue
		}
		index[end], value[end] = int32(term.Var), term.Coef
		end++
		seen[term.Var] = end
	}
	return end
}

// AddRow appends lower ≤ Σ terms ≤ upper and returns its index. Terms of the same variable add up.
func (m *Model) AddRow(lower float64, terms []models.Term, upper float64) int {
	start := len(m.Index)
	index, value := append(m.Index, make([]int32, len(terms))...), append(m.Value, make([]float64, len(terms))...)
	end := mergeTerms(index, value, int32(start), terms, make([]int32, len(m.Cost)))
	m.Start, m.Index, m.Value = append(m.Start, end), index[:end], value[:end]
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
