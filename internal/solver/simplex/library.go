package simplex

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
)

const (
	// mostVertices keeps a look through the library cheaper than the few pivots that more would save.
	mostVertices = 400
	// leastRows is the size below which any start is only a few cheap pivots from the optimum.
	leastRows = 40
)

// library holds the optima found since the feasible region last changed. They all stay feasible when
// only costs move, and the cheapest under the new costs is few pivots from the new optimum.
type library struct {
	bounds   lp.Model // only its bounds are set
	open     bool     // the region has been the same for two solves
	vertices []storedVertex
	added    int
	chosen   []byte
}

type storedVertex struct {
	basis []byte
	index []int32
	value []float32 // precise enough to choose by
}

// nearest returns the basis to start from, or nil.
func (l *library) nearest(m *lp.Model) []byte {
	if len(m.RowLower) < leastRows {
		return nil
	}
	l.chosen = nil
	if l.open = l.bounds.SameBounds(m); !l.open {
		l.bounds.CopyFrom(&lp.Model{Lower: m.Lower, Upper: m.Upper, RowLower: m.RowLower, RowUpper: m.RowUpper})
		l.vertices, l.added = l.vertices[:0], 0
	}
	least := math.Inf(1)
	for k := range l.vertices {
		if cost := l.vertices[k].cost(m.Cost); cost < least {
			least, l.chosen = cost, l.vertices[k].basis
		}
	}
	return l.chosen
}

func (v *storedVertex) cost(cost []float64) float64 {
	// Two sums, so that each addition need not wait for the last.
	var even, odd float64
	index, value := v.index, v.value[:len(v.index)]
	for at := 1; at < len(index); at += 2 {
		even += cost[index[at-1]] * float64(value[at-1])
		odd += cost[index[at]] * float64(value[at])
	}
	if last := len(index) - 1; last%2 == 0 {
		even += cost[index[last]] * float64(value[last])
	}
	return even + odd
}

// add keeps an optimum, in place of the oldest if the library is full.
func (l *library) add(vertex lp.Vertex) {
	if !l.open || slices.Equal(vertex.Basis, l.chosen) {
		return
	}
	stored := storedVertex{basis: vertex.Basis}
	for j, value := range vertex.X {
		if value != 0 {
			stored.index, stored.value = append(stored.index, int32(j)), append(stored.value, float32(value))
		}
	}
	if len(l.vertices) < mostVertices {
		l.vertices = append(l.vertices, stored)
	} else {
		l.vertices[l.added%mostVertices] = stored
	}
	l.added++
}
