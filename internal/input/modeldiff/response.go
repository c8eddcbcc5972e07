package modeldiff

import (
	"math"
	"slices"
	"sort"

	"github.com/ecosweep/ecosweep/internal/input/tolerance"
)

// Response is how the numbers of a model follow one parameter: linearly between the values at which it was exported.
type Response struct {
	// Values are the parameter's, ascending. There are two or more.
	Values []float64
	// Numbers are those that some export moves, in order.
	Numbers []Number
	// Base holds their values in the reference, and Exports[k] those at Values[k].
	Base    []float64
	Exports [][]float64
}

// NewResponse takes, for each value, the differences from the reference to the export at that value.
func NewResponse(values []float64, exports [][]Difference) *Response {
	r := &Response{Values: values}
	all := slices.Concat(exports...)
	slices.SortStableFunc(all, func(a, b Difference) int { return a.Compare(b.Number) })
	for _, d := range slices.CompactFunc(all, func(a, b Difference) bool { return a.Number == b.Number }) {
		r.Numbers, r.Base = append(r.Numbers, d.Number), append(r.Base, d.From)
	}
	for _, differences := range exports {
		export, i := slices.Clone(r.Base), 0
		for _, d := range differences {
			for r.Numbers[i] != d.Number {
				i++
			}
			export[i] = d.To
		}
		r.Exports = append(r.Exports, export)
	}
	return r
}

// Covers reports whether a value lies in the range of the exports.
func (r *Response) Covers(value float64) bool {
	low, high := r.Values[0], r.Values[len(r.Values)-1]
	slack := tolerance.FilesEnd * (high - low)
	return low-slack <= value && value <= high+slack
}

// Segment gives the numbers at one value of the parameter.
type Segment struct {
	low, high []float64
	share     float64
}

// At finds the exports on both sides of a value that the response covers.
func (r *Response) At(value float64) Segment {
	k := min(max(sort.SearchFloat64s(r.Values, value), 1), len(r.Values)-1)
	share := (value - r.Values[k-1]) / (r.Values[k] - r.Values[k-1])
	return Segment{r.Exports[k-1], r.Exports[k], min(max(share, 0), 1)}
}

// Value returns the i-th of the response's Numbers. At an export it is exactly the export's.
func (s Segment) Value(i int) float64 {
	if s.share == 1 {
		return s.high[i]
	}
	return s.low[i] + float64(s.share*(s.high[i]-s.low[i]))
}

// Moves reports whether the i-th number differs between the exports.
func (r *Response) Moves(i int) bool {
	return slices.ContainsFunc(r.Exports, func(export []float64) bool { return export[i] != r.Exports[0][i] })
}

// Rounding is how far the rounding of the exports can put a prediction of a number off.
func (r *Response) Rounding(n Number) float64 {
	i, found := slices.BinarySearchFunc(r.Numbers, n, Number.Compare)
	if !found {
		return 0
	}
	largest := math.Abs(r.Base[i])
	for _, export := range r.Exports {
		largest = max(largest, math.Abs(export[i]))
	}
	return tolerance.ExportRounding * largest
}

// Counts are how many numbers of each sort a parameter moves.
type Counts struct {
	Costs, Bounds, RightHandSides, Coefficients, Constants int
}

// Counts counts the two bounds of a row as one right-hand side.
func (r *Response) Counts() (c Counts) {
	rows := map[int32]bool{}
	for i, n := range r.Numbers {
		switch {
		case !r.Moves(i):
		case n.Part == Lower || n.Part == Upper:
			c.Bounds++
		case n.Part == RowLower || n.Part == RowUpper:
			rows[n.Index] = true
		case n.Part == Coefficient:
			c.Coefficients++
		case n.Part == Cost:
			c.Costs++
		default:
			c.Constants++
		}
	}
	c.RightHandSides = len(rows)
	return c
}
