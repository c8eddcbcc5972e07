package design

import (
	"errors"
	"fmt"
	"math"
	"sort"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
)

// Weighted is listed values with relative chances.
type Weighted struct {
	Listed  List
	Weights []float64

	possible List      // the values whose weight is above 0
	upTo     []float64 // the probability of each of them or an earlier one
}

// NewWeighted checks that there is a weight for each value. The weights are finite.
func NewWeighted(values List, weights []float64) (*Weighted, error) {
	if len(weights) != len(values) {
		return nil, fmt.Errorf("there are %d weights for %d values; give one for each", len(weights), len(values))
	}
	w, total := &Weighted{Listed: values, Weights: weights}, 0.0
	for i, weight := range weights {
		if weight < 0 {
			return nil, fmt.Errorf("a weight is a relative chance, and cannot be negative (%v)", weight)
		}
		if weight > 0 {
			total += weight
			w.possible, w.upTo = append(w.possible, values[i]), append(w.upTo, total)
		}
	}
	if total == 0 || math.IsInf(total, 0) {
		return nil, errors.New("the weights must add up to a finite number above 0")
	}
	for i := range w.upTo {
		w.upTo[i] /= total
	}
	return w, nil
}

// IsText reports whether any value is not a number.
func (w *Weighted) IsText() bool { return w.Listed.IsText() }

// Probes returns each distinct value that can be drawn.
func (w *Weighted) Probes() []spreadsheet.Value { return w.possible.Probes() }

func (w *Weighted) quantile(p float64) spreadsheet.Value {
	return w.possible[sort.Search(len(w.upTo)-1, func(i int) bool { return p < w.upTo[i] })]
}

// level takes the middles of equally likely intervals, so that the weights count in a Morris design too.
func (w *Weighted) level(i, count int) spreadsheet.Value {
	return w.quantile((float64(i) + 0.5) / float64(count))
}
