package discover

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/splitmix"
)

// scatteredRows are enough to see a box's edges by.
const scatteredRows = 800

// Scatter is some rows in the plane of two parameters, with a box's range in each.
type Scatter struct {
	X, Y Limit
	// Cases and Others keep the box's limits on every other parameter, so that they show its edges.
	Cases, Others [][2]float64
}

// scatter takes the box's two most important limits on numbers, or one and any other parameter.
// It returns nil if there are no such two.
func (b *box) scatter(limits []Limit) *Scatter {
	var axes []int
	for _, l := range limits {
		if l.Values == nil {
			axes = append(axes, slices.IndexFunc(b.parameters, func(p *parameter) bool { return p.Name == l.Parameter }))
		}
	}
	for i, p := range b.parameters {
		if len(axes) == 1 && axes[0] != i && p.Type != frame.Text {
			axes = append(axes, i)
		}
	}
	if len(axes) < 2 {
		return nil
	}
	x, y, plane := b.parameters[axes[0]], b.parameters[axes[1]], b.clone()
	s := &Scatter{X: x.describe(b.limits[axes[0]]), Y: y.describe(b.limits[axes[1]])}
	plane.set(axes[0], x.unlimited())
	plane.set(axes[1], y.unlimited())
	xs, ys := x.byRow(), y.byRow()
	for row, broken := range plane.broken {
		switch isDrawn := splitmix.Mix(uint64(row))%uint64(plane.inside.rows) < scatteredRows; {
		case broken > 0 || !isDrawn:
		case b.isCase[row] == 1:
			s.Cases = append(s.Cases, [2]float64{xs[row], ys[row]})
		default:
			s.Others = append(s.Others, [2]float64{xs[row], ys[row]})
		}
	}
	return s
}

func (p *parameter) byRow() []float64 {
	values := make([]float64, len(p.order))
	for level, number := range p.numbers {
		for _, row := range p.rows(level, level+1) {
			values[row] = number
		}
	}
	return values
}
