package sweep_test

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// halfSpace is the points with coefs·x ≤ limit.
type halfSpace struct {
	coefs []float64
	limit float64
}

func box(n int, low, high float64) (sides []halfSpace) {
	for j := range n {
		unit := make([]float64, n)
		unit[j] = 1
		sides = append(sides, halfSpace{unit, high}, halfSpace{scaled(unit, -1), -low})
	}
	return sides
}

func (p *toy) halfSpaces() []halfSpace {
	sides := box(p.variables, 0, float64(p.upper))
	for i, coefs := range p.rows {
		sides = append(sides, halfSpace{coefs, p.limits[i]})
	}
	return sides
}

// vertices tries every choice of as many sides as there are dimensions. It may list a vertex more than once.
func vertices(sides []halfSpace) (found [][]float64) {
	n := len(sides[0].coefs)
	var choose func(from int, a, b []float64)
	choose = func(from int, a, b []float64) {
		if len(b) < n {
			for i := from; i < len(sides); i++ {
				choose(i+1, slices.Concat(a, sides[i].coefs), append(slices.Clone(b), sides[i].limit))
			}
			return
		}
		var x mat.VecDense
		if matrix := mat.NewDense(n, n, a); math.Abs(mat.Det(matrix)) < 1e-9 || x.SolveVec(matrix, mat.NewVecDense(n, b)) != nil {
			return
		}
		if at := x.RawVector().Data; !slices.ContainsFunc(sides, func(s halfSpace) bool { return dot(s.coefs, at) > s.limit+1e-9 }) {
			found = append(found, at)
		}
	}
	choose(0, nil, nil)
	return found
}

// smallToy has few enough variables for vertices.
func smallToy(seed uint64) *toy {
	p := newToy(seed)
	p.variables = min(p.variables, 4)
	for i := range p.rows {
		p.rows[i] = p.rows[i][:p.variables]
	}
	return p
}

// leastThen is the least of one function over some points, and the least of another among those that tie.
func leastThen(points [][]float64, first, second func([]float64) float64) (least, then float64) {
	least, then = math.Inf(1), math.Inf(1)
	for _, x := range points {
		least = min(least, first(x))
	}
	for _, x := range points {
		if first(x) <= least+1e-9 {
			then = min(then, second(x))
		}
	}
	return least, then
}

func along(coefs []float64) func([]float64) float64 {
	return func(x []float64) float64 { return dot(coefs, x) }
}
