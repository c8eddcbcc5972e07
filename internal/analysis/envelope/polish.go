package envelope

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
	"github.com/ecosweep/ecosweep/internal/analysis/weightspace"
)

// polish moves a new vertex onto its constraints. Found along an edge it has the rounding of the
// edge's ends, which in a wide box is far more than its own.
func (e *Envelope) polish(v *Vertex) {
	var first *Affine
	var fixed []int
	var equations []Affine
	var lengths []float64 // the squared size of the slopes behind each, to which its rounding is proportional
	for _, number := range v.tight {
		switch c := e.constraints[number]; {
		case number < 2*len(e.low):
			fixed = append(fixed, number/2)
		case c.limit != nil:
			equations, lengths = append(equations, *c.limit), append(lengths, weightspace.Dot(c.limit.Slope, c.limit.Slope))
		case c.piece != nil && first == nil:
			first = c.piece
		case c.piece != nil:
			equations = append(equations, c.piece.Minus(*first))
			lengths = append(lengths, weightspace.Dot(c.piece.Slope, c.piece.Slope)+weightspace.Dot(first.Slope, first.Slope))
		}
	}
	// Gram and Schmidt: each move is at right angles to the equations that are already met.
	var met [][]float64
	for i, equation := range equations {
		move := slices.Clone(equation.Slope)
		for _, k := range fixed {
			move[k] = 0
		}
		for _, earlier := range met {
			addTimes(move, earlier, -weightspace.Dot(move, earlier)/weightspace.Dot(earlier, earlier))
		}
		if left := weightspace.Dot(move, move); left > tolerance.LeastAngle*tolerance.LeastAngle*lengths[i] {
			off, _ := equation.At(v.At)
			addTimes(v.At, move, -off/left)
			met = append(met, move)
		}
	}
	for k := range v.At {
		v.At[k] = min(max(v.At[k], e.low[k]), e.high[k])
	}
	if first == nil {
		return
	}
	v.Value, v.Size = first.At(v.At)
	for _, number := range v.tight {
		if piece := e.constraints[number].piece; piece != nil {
			_, size := piece.At(v.At)
			v.Size = max(v.Size, size)
		}
	}
}

func addTimes(to, vector []float64, factor float64) {
	for k, value := range vector {
		to[k] += float64(factor * value)
	}
}
