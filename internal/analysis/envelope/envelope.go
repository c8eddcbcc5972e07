// Package envelope finds a concave, piecewise linear function on a box from the pieces that solves
// reveal. The optimal cost of an LP or a MILP is such a function of its cost coefficients.
//
// An Envelope is the least of the pieces known so far. It holds the polytope below them by its
// vertices (the double description method). The true function lies on or below the envelope and is
// concave, so once a solve has confirmed every vertex, the two are the same (Eisner and Severance, 1976).
package envelope

import (
	"math"
	"slices"
)

// Affine is the function Constant + Slope·p.
type Affine struct {
	Constant float64
	Slope    []float64
}

// At returns the function's value, and the size of what is summed in it, to which its rounding is proportional.
func (f Affine) At(p []float64) (value, size float64) {
	value, size = f.Constant, math.Abs(f.Constant)
	for k, slope := range f.Slope {
		product := float64(slope * p[k])
		value, size = value+product, size+math.Abs(product)
	}
	return value, size
}

// Minus is the difference of two functions.
func (f Affine) Minus(other Affine) Affine {
	difference := Affine{f.Constant - other.Constant, slices.Clone(f.Slope)}
	for k, slope := range other.Slope {
		difference.Slope[k] -= slope
	}
	return difference
}

// Guess is the envelope's value at a place, which a solve there confirms or undercuts.
type Guess struct {
	At []float64
	// Value is +∞ before the first piece.
	Value, Size float64
}

// Tie says when two values are the same: within Relative times their size, which counts as at least LeastSize.
type Tie struct{ Relative, LeastSize float64 }

// excess is how far a piece lies above a guess: exactly 0 for a tie.
func (t Tie) excess(piece Affine, g Guess) float64 {
	value, size := piece.At(g.At)
	if math.Abs(value-g.Value) <= t.Relative*max(size, g.Size, t.LeastSize) {
		return 0
	}
	return value - g.Value
}

// Undercuts reports whether adding the piece would remove the guess's vertex.
func (t Tie) Undercuts(piece Affine, g Guess) bool { return t.excess(piece, g) < 0 }

// Vertex is a corner of the regions in which one piece is the least.
type Vertex struct {
	Guess
	// Confirmed is for the caller to set.
	Confirmed bool

	removed bool
	tight   []int // the constraints that hold with equality, in rising order
	excess  float64
	shared  int
}

// Removed reports whether a later piece or limit has cut the vertex off.
func (v *Vertex) Removed() bool { return v.removed }

// onFloor marks the lower end of a vertical edge, which closes the polytope.
func (v *Vertex) onFloor() bool { return math.IsInf(v.Value, -1) }

// constraint is a facet of the polytope, or was one.
type constraint struct {
	piece    *Affine // nil for a limit of the domain, the floor or the ceiling
	limit    *Affine
	vertices []*Vertex // some may be removed
}

// Envelope is the least of some affine functions on a polytope.
type Envelope struct {
	tie         Tie
	low, high   []float64
	constraints []constraint
	vertices    []*Vertex
}

// New returns the envelope of no pieces on a box, whose sides must all have some length.
func New(low, high []float64, tie Tie) *Envelope {
	n := len(low)
	// The first constraints are each side of the box, then the floor and the ceiling.
	e := &Envelope{tie: tie, low: low, high: high, constraints: make([]constraint, 2*n+2)}
	for corner := range 2 << n {
		v := &Vertex{}
		for k := range n {
			side := corner >> (n - k) & 1
			v.At, v.tight = append(v.At, [][]float64{low, high}[side][k]), append(v.tight, 2*k+side)
		}
		v.Value, v.tight = math.Inf(2*(corner&1)-1), append(v.tight, 2*n+corner&1)
		e.link(v)
	}
	return e
}

func (e *Envelope) link(v *Vertex) {
	e.vertices = append(e.vertices, v)
	for _, c := range v.tight {
		e.constraints[c].vertices = append(e.constraints[c].vertices, v)
	}
}

// Vertices lists the vertices by their places, the first coordinate changing slowest.
func (e *Envelope) Vertices() []*Vertex {
	vertices := slices.DeleteFunc(slices.Clone(e.vertices), (*Vertex).onFloor)
	slices.SortStableFunc(vertices, func(a, b *Vertex) int { return slices.Compare(a.At, b.At) })
	return vertices
}

// Unconfirmed is Vertices without the confirmed ones.
func (e *Envelope) Unconfirmed() []*Vertex {
	return slices.DeleteFunc(e.Vertices(), func(v *Vertex) bool { return v.Confirmed })
}

// Len is about the number of vertices.
func (e *Envelope) Len() int { return len(e.vertices) }

// Add lowers the envelope to a piece. It returns the piece's number, or -1 if that changes nothing.
func (e *Envelope) Add(piece Affine) int {
	for _, v := range e.vertices {
		v.excess = e.tie.excess(piece, v.Guess)
	}
	return e.cut(constraint{piece: &piece})
}

// Restrict keeps the part of the domain where the function is at least zero.
func (e *Envelope) Restrict(limit Affine) {
	for _, v := range e.vertices {
		v.excess = Tie{Relative: e.tie.Relative}.excess(limit, Guess{At: v.At})
	}
	e.cut(constraint{limit: &limit})
}

// cut removes the vertices of negative excess, and puts one on each edge from them to a vertex of positive excess.
func (e *Envelope) cut(c constraint) int {
	number := len(e.constraints)
	var lost, created []*Vertex
	for _, v := range e.vertices {
		if v.excess < 0 {
			lost = append(lost, v)
		}
	}
	if lost == nil {
		return -1
	}
	for _, from := range lost {
		near := e.near(from)
		for _, to := range near {
			if to.excess <= 0 {
				continue
			}
			edge := common(from.tight, to.tight)
			if !slices.ContainsFunc(near, func(v *Vertex) bool { return v != to && holdsAll(v.tight, edge) }) {
				created = append(created, crossing(from, to, append(edge, number)))
			}
		}
	}
	e.constraints = append(e.constraints, c)
	for _, v := range e.vertices {
		v.removed = v.excess < 0
		if v.excess == 0 {
			v.tight, e.constraints[number].vertices = append(v.tight, number), append(e.constraints[number].vertices, v)
		}
	}
	e.vertices = slices.DeleteFunc(e.vertices, (*Vertex).Removed)
	for _, v := range created {
		e.polish(v)
		e.link(v)
	}
	return number
}

// on lists the vertices on a constraint.
func (e *Envelope) on(c int) []*Vertex {
	e.constraints[c].vertices = slices.DeleteFunc(e.constraints[c].vertices, (*Vertex).Removed)
	return e.constraints[c].vertices
}

// near lists the vertices that share enough constraints with one to be its neighbours, or to show that another is not.
func (e *Envelope) near(from *Vertex) (near []*Vertex) {
	if len(e.low) == 0 {
		return slices.DeleteFunc(slices.Clone(e.vertices), func(v *Vertex) bool { return v == from })
	}
	var met []*Vertex
	for _, c := range from.tight {
		for _, v := range e.on(c) {
			if v.shared == 0 {
				met = append(met, v)
			}
			v.shared++
		}
	}
	for _, v := range met {
		if v != from && v.shared >= len(e.low) {
			near = append(near, v)
		}
		v.shared = 0
	}
	return near
}

// crossing is the place on an edge where the excess is zero. Unless it is on the floor or the ceiling, polish gives it its value.
func crossing(a, b *Vertex, tight []int) *Vertex {
	v := &Vertex{Guess: Guess{At: slices.Clone(a.At), Value: a.Value}, tight: tight}
	if !math.IsInf(a.excess, 0) && !math.IsInf(b.excess, 0) {
		share := a.excess / (a.excess - b.excess)
		for k := range v.At {
			v.At[k] += float64(share * (b.At[k] - a.At[k]))
		}
	}
	return v
}

func common(a, b []int) (both []int) {
	if len(b) < len(a) {
		a, b = b, a
	}
	for _, c := range a {
		if _, found := slices.BinarySearch(b, c); found {
			both = append(both, c)
		}
	}
	return both
}

func holdsAll(set, wanted []int) bool {
	for _, c := range wanted {
		if _, found := slices.BinarySearch(set, c); !found {
			return false
		}
	}
	return true
}
