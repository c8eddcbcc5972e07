package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
)

// randomFactors are those of a matrix with a few entries a column, and some full rows.
func randomFactors(r *rand.Rand, m, n, fullRows int) *Factors {
	columns := lp.Matrix{Start: []int32{0}}
	for range n {
		rows := r.Perm(m - fullRows)[:min(m-fullRows, r.IntN(5))]
		for i := range fullRows {
			rows = append(rows, m-1-i)
		}
		for _, i := range rows {
			columns.Entries = append(columns.Entries, lp.Entry{Index: int32(i), Value: []float64{-2, -1, 1, 1, 3}[r.IntN(5)]})
		}
		columns.Start = append(columns.Start, int32(len(columns.Entries)))
	}
	return New(new(columns.Transposed(m)), &columns, 30)
}

func (f *Factors) denseColumn(j int32) []float64 {
	column := make([]float64, len(f.RowAt))
	if row := int(j) - f.columns.Lines(); row >= 0 {
		column[row] = 1
		return column
	}
	for _, e := range f.columns.Line(j) {
		column[e.Index] = e.Value
	}
	return column
}

// requireInverse multiplies the basis by a solved column, and a solved row by the basis.
func requireInverse(t *testing.T, f *Factors, column, row *Vector, entering, position int32) {
	t.Helper()
	rest := f.denseColumn(entering)
	for k, j := range f.Head {
		if j == Retired {
			continue
		}
		product := 0.0
		for i, a := range f.denseColumn(j) {
			rest[i] -= a * column.Value[k]
			product += a * row.Value[f.PositionOf[i]]
		}
		if int32(k) == position {
			product--
		}
		if math.Abs(product) > 1e-6 {
			t.Fatalf("after %d updates, a row is off by %g", f.Updates(), product)
		}
	}
	if worst := max(slices.Max(rest), -slices.Min(rest)); worst > 1e-6 {
		t.Fatalf("after %d updates, a column is off by %g", f.Updates(), worst)
	}
}

func TestFactorsInvertAnyWantedBasisThroughUpdates(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 1))
		m, fullRows := 3+r.IntN(70), r.IntN(3)
		if seed%50 == 0 {
			m, fullRows = 3*longRow, 2
		}
		f := randomFactors(r, m, 4*m, fullRows)
		var wanted []int32
		for _, j := range r.Perm(5 * m)[:m/2+r.IntN(m)] {
			wanted = append(wanted, int32(j))
		}
		f.Factorise(wanted)
		column, row := f.NewVector(), f.NewVector()
		for tries := 0; !f.Full() && tries < 60; tries++ {
			entering := int32(r.IntN(5 * m))
			f.Column(&column, entering)
			if len(column.Index) == 0 {
				continue
			}
			position := slices.MaxFunc(column.Index, func(a, b int32) int {
				return int(math.Copysign(1, math.Abs(column.Value[a])-math.Abs(column.Value[b])))
			})
			f.Row(&row, position)
			requireInverse(t, f, &column, &row, entering, position)
			f.Update(position, entering, column.Value[position])
		}
	}
}

func TestABasisIsKeptWhole(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 1))
		f := randomFactors(r, 40, 80, 1)
		var all []int32
		for j := range int32(80) {
			all = append(all, j)
		}
		f.Factorise(all)
		basis := slices.Sorted(slices.Values(f.Head))
		f.Factorise(basis)
		if again := slices.Sorted(slices.Values(f.Head)); !slices.Equal(again, basis) {
			t.Fatalf("seed %d: the basis %v became %v", seed, basis, again)
		}
	}
}
