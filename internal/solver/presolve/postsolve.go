package presolve

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
)

// Restore turns a vertex of Model into one of the scenario last replayed.
func (r *Reduction) Restore(small lp.Vertex) lp.Vertex {
	v := r.widen(small)
	for k := range slices.Backward(r.steps) {
		r.undoValue(k, v.X)
		r.undoPrice(&r.steps[k], v, 1)
	}
	return v
}

// RestoreRay turns row multipliers that prove Model infeasible into those for the scenario.
func (r *Reduction) RestoreRay(small []float64) []float64 {
	reduced := make([]float64, len(r.columns))
	for i, multiplier := range small {
		index, value := r.Model.Row(i)
		for at, j := range index {
			reduced[j] -= multiplier * value[at]
		}
	}
	// Such multipliers are the prices of an LP without costs, in which every variable is at the bound that it points to.
	v := r.widen(lp.Vertex{X: make([]float64, len(r.columns)), RowPrice: small, Reduced: reduced, Basis: make([]byte, len(r.columns)+len(r.rows))})
	for k := range slices.Backward(r.steps) {
		r.undoPrice(&r.steps[k], v, 0)
	}
	return v.RowPrice
}

// widen puts a vertex's numbers in the original's places. The rows that are gone are basic.
func (r *Reduction) widen(small lp.Vertex) lp.Vertex {
	n, m := len(r.cost), len(r.rowLower)
	v := lp.Vertex{X: make([]float64, n), RowPrice: make([]float64, m), Reduced: r.reduced, Basis: slices.Repeat([]byte{lp.Basic}, n+m)}
	for at, j := range r.columns {
		v.X[j], v.Reduced[j], v.Basis[j] = small.X[at], small.Reduced[at], small.Basis[at]
	}
	for at, i := range r.rows {
		v.RowPrice[i], v.Basis[n+int(i)] = small.RowPrice[at], small.Basis[len(r.columns)+at]
	}
	return v
}

func (r *Reduction) undoValue(k int, x []float64) {
	switch s := &r.steps[k]; s.kind {
	case fixedColumn:
		x[s.column] = r.boundOf(s.column, s.atUpper)
	case substitution:
		x[s.column] = (r.rhs[k] - dot(r.rowOf(s), x)) / s.pivot
	}
}

// undoPrice restores the prices and the basis as they are before a step, with the costs times a weight.
func (r *Reduction) undoPrice(s *step, v lp.Vertex, weight float64) {
	i, j, rowStatus := s.row, s.column, v.Basis[len(v.X):]
	switch s.kind {
	case singletonRow:
		status := v.Basis[j]
		if v.Reduced[j] != 0 {
			status = side(v.Reduced[j] < 0)
		}
		if status == lp.AtLower && s.gaveLower || status == lp.AtUpper && s.gaveUpper {
			v.RowPrice[i], rowStatus[i] = v.Reduced[j]/s.pivot, mirrored(status, s.pivot)
			v.Reduced[j], status = 0, lp.Basic
		}
		v.Basis[j] = status
	case fixedColumn:
		v.Reduced[j], v.Basis[j] = weight*r.cost[j]-dot(r.columnOf(s), v.RowPrice), side(s.atUpper)
	case forcingRow:
		r.undoForcing(s, v)
	case substitution:
		v.Reduced[j], v.Basis[j] = -s.pivot*v.RowPrice[i], mirrored(rowStatus[i], -s.pivot)
		v.RowPrice[i] += (weight*r.cost[j] - dot(r.columnOf(s), v.RowPrice)) / s.pivot
		rowStatus[i] = lp.AtLower
	}
}

// undoForcing gives the row the least price at which none of its variables would leave its bound.
func (r *Reduction) undoForcing(s *step, v lp.Vertex) {
	price, basic := 0.0, int32(-1)
	for _, e := range r.rowOf(s) {
		v.Basis[e.Index] = side(s.forcesUpper(e))
		if needed := v.Reduced[e.Index] / e.Value; s.atUpper && needed < price || !s.atUpper && needed > price {
			price, basic = needed, e.Index
		}
	}
	if basic < 0 {
		return
	}
	for _, e := range r.rowOf(s) {
		v.Reduced[e.Index] -= price * e.Value
	}
	v.RowPrice[s.row], v.Basis[len(v.X)+int(s.row)] = price, side(s.atUpper)
	v.Reduced[basic], v.Basis[basic] = 0, lp.Basic
}

// ReduceBasis maps a basis of the original to Model. It is the inverse of Restore. A basis from
// elsewhere may come out with a few variables too many or too few.
func (r *Reduction) ReduceBasis(basis []byte) []byte {
	status := slices.Clone(basis)
	rowStatus := status[len(r.cost):]
	for k := range r.steps {
		switch s := &r.steps[k]; {
		case s.kind == singletonRow && rowStatus[s.row] != lp.Basic:
			status[s.column] = mirrored(rowStatus[s.row], s.pivot)
		case s.kind == substitution && rowStatus[s.row] != lp.Basic:
			rowStatus[s.row] = mirrored(status[s.column], -s.pivot)
		}
	}
	small := make([]byte, 0, len(r.columns)+len(r.rows))
	for _, j := range r.columns {
		small = append(small, status[j])
	}
	for _, i := range r.rows {
		small = append(small, rowStatus[i])
	}
	return small
}

func side(upper bool) byte {
	if upper {
		return lp.AtUpper
	}
	return lp.AtLower
}

// mirrored is the status of a multiple of a variable.
func mirrored(status byte, factor float64) byte {
	if factor < 0 && (status == lp.AtLower || status == lp.AtUpper) {
		return lp.AtUpper - status
	}
	return status
}

func dot(entries []lp.Entry, with []float64) (sum float64) {
	for _, e := range entries {
		sum += e.Value * with[e.Index]
	}
	return sum
}
