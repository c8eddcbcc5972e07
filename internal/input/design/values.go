package design

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/tolerance"
)

// Values is what a parameter can be: a List, a Range, Weighted values or a Distribution.
type Values interface {
	// IsText reports whether any value is not a number. A table then shows the Text of all of them.
	IsText() bool
	// Probes returns the values to validate before a run: all that are listed, the ends and
	// second level of a range, and a distribution's finite ends and median.
	Probes() []spreadsheet.Value

	// quantile maps a probability strictly between 0 and 1 to a value.
	quantile(p float64) spreadsheet.Value
	// level returns the i-th of count levels spread over the values.
	level(i, count int) spreadsheet.Value
}

// Levels are finitely many values in order. A sampled design takes each as equally likely.
type Levels interface {
	Values
	Len() int64
	At(i int64) spreadsheet.Value
}

func levelAtQuantile(l Levels, p float64) spreadsheet.Value {
	return l.At(min(int64(p*float64(l.Len())), l.Len()-1))
}

func nearestLevel(l Levels, i, count int) spreadsheet.Value {
	return l.At(int64(math.Round(float64(i) * float64(l.Len()-1) / float64(count-1))))
}

// List is values given one by one. It is not empty.
type List []spreadsheet.Value

// Len is the number of values.
func (l List) Len() int64 { return int64(len(l)) }

// At returns a value by its position.
func (l List) At(i int64) spreadsheet.Value { return l[i] }

// IsText reports whether any value is not a number.
func (l List) IsText() bool {
	return slices.ContainsFunc(l, func(v spreadsheet.Value) bool { return !v.IsNumber })
}

// Probes returns each distinct value.
func (l List) Probes() []spreadsheet.Value {
	var distinct []spreadsheet.Value
	seen := map[spreadsheet.Value]bool{}
	for _, value := range l {
		if !seen[value] {
			seen[value] = true
			distinct = append(distinct, value)
		}
	}
	return distinct
}

func (l List) quantile(p float64) spreadsheet.Value { return levelAtQuantile(l, p) }
func (l List) level(i, count int) spreadsheet.Value { return nearestLevel(l, i, count) }

// Range is evenly spaced numbers. Each is the float nearest to its exact decimal value,
// so that steps of 0.1 give 0.3 and not 0.30000000000000004.
type Range struct {
	From, To float64
	Step     float64 // 0 when the range was given by its number of points

	count int64
	// Level i is (first + i × stride) / scale.
	first, stride, scale *big.Int
	// small says that all those integers are exact as floats, so one division rounds correctly.
	small bool
}

// RangeByStep returns from, from + step and so on, up to and including to. The arguments are finite.
func RangeByStep(from, to, step float64) (*Range, error) {
	if err := checkEnds(from, to); err != nil {
		return nil, err
	}
	if step <= 0 {
		return nil, fmt.Errorf("the step must be above 0, not %v", step)
	}
	steps, _ := new(big.Rat).Quo(span(from, to), decimal(step)).Float64()
	if steps >= MaxPoints {
		return nil, fmt.Errorf("a step of %v gives %.3g values, and the limit is %d", step, steps+1, MaxPoints)
	}
	stride := decimal(step)
	if whole := math.Round(steps); whole > 0 && math.Abs(steps-whole) <= tolerance.RangeEnd {
		steps = whole
		stride.Quo(span(from, to), big.NewRat(int64(whole), 1))
	}
	r := newRange(from, to, stride, int64(steps)+1)
	r.Step = step
	return r, nil
}

// RangeByPoints returns that many numbers, the first being from and the last to. The ends are finite.
func RangeByPoints(from, to float64, points int64) (*Range, error) {
	switch err := checkEnds(from, to); {
	case err != nil:
		return nil, err
	case from == to && points != 1:
		return nil, fmt.Errorf("from and to are equal, so there is 1 point, not %d", points)
	case from != to && points < 2:
		return nil, errors.New("it takes at least 2 points to include both ends")
	}
	stride := new(big.Rat).Quo(span(from, to), big.NewRat(max(1, points-1), 1))
	return newRange(from, to, stride, points), nil
}

func checkEnds(from, to float64) error {
	if from > to {
		return fmt.Errorf("the range is empty, as from (%v) is above to (%v); swap them", from, to)
	}
	return nil
}

// decimal is the shortest decimal that reads as value, which is what the user wrote.
func decimal(value float64) *big.Rat {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(value, 'e', -1, 64))
	return exact
}

func span(from, to float64) *big.Rat { return new(big.Rat).Sub(decimal(to), decimal(from)) }

func newRange(from, to float64, stride *big.Rat, count int64) *Range {
	first := decimal(from)
	r := &Range{
		From: from, To: to, count: count,
		first:  new(big.Int).Mul(first.Num(), stride.Denom()),
		stride: new(big.Int).Mul(stride.Num(), first.Denom()),
		scale:  new(big.Int).Mul(first.Denom(), stride.Denom()),
	}
	const mantissaBits = 53
	r.small = max(r.first.BitLen(), r.numerator(count).BitLen(), r.scale.BitLen()) <= mantissaBits
	return r
}

func (r *Range) numerator(i int64) *big.Int {
	n := big.NewInt(i)
	return n.Add(n.Mul(n, r.stride), r.first)
}

// Len is the number of values.
func (r *Range) Len() int64 { return r.count }

// At returns a value by its position.
func (r *Range) At(i int64) spreadsheet.Value {
	if r.small {
		return spreadsheet.Number(float64(r.first.Int64()+i*r.stride.Int64()) / float64(r.scale.Int64()))
	}
	value, _ := new(big.Rat).SetFrac(r.numerator(i), r.scale).Float64()
	return spreadsheet.Number(value)
}

// IsText is false.
func (r *Range) IsText() bool { return false }

// Probes returns the ends, and the second level, which shows whether all are whole numbers.
func (r *Range) Probes() []spreadsheet.Value {
	return List{r.At(0), r.At(min(1, r.count-1)), r.At(r.count - 1)}.Probes()
}

func (r *Range) quantile(p float64) spreadsheet.Value { return levelAtQuantile(r, p) }
func (r *Range) level(i, count int) spreadsheet.Value { return nearestLevel(r, i, count) }
