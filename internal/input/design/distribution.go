package design

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/tolerance"
)

// Distribution is a continuous law, sampled through its quantile function.
type Distribution struct {
	Name      string
	Arguments []float64
	// Bounds are the low and the high end to which it is truncated, or nil. An open end is infinite.
	Bounds []float64

	family *family
	// low and high are the least and the greatest value; infinite where no value is one.
	low, high float64
	// The draws are the family's quantiles from start to start + mass.
	start, mass float64
	// mirrored says that those probabilities count from the upper tail, as a float near 1 has few digits left.
	mirrored bool
}

// Distributions lists the names that NewDistribution knows.
func Distributions() []string {
	names := make([]string, len(families))
	for i, f := range families {
		names[i] = f.name
	}
	return names
}

// NewDistribution checks a distribution's arguments, which are finite.
func NewDistribution(name string, arguments []float64) (*Distribution, error) {
	for i := range families {
		f := &families[i]
		if f.name != name {
			continue
		}
		if err := f.validate(arguments); err != nil {
			return nil, err
		}
		d := &Distribution{Name: name, Arguments: arguments, family: f, low: math.Inf(-1), high: math.Inf(1), mass: 1}
		if f.bounded {
			d.low, d.high = arguments[0], arguments[len(arguments)-1]
		}
		return d, nil
	}
	return nil, fmt.Errorf("there is no distribution %q", name)
}

func (f *family) validate(arguments []float64) error {
	if len(arguments) != len(f.arguments) {
		return fmt.Errorf("expected the %d numbers [%s], found %d", len(f.arguments), strings.Join(f.arguments, ", "), len(arguments))
	}
	if err := f.check(arguments); err != nil {
		return err
	}
	// The extreme draws must be finite too.
	if spread := f.quantile(arguments, probability(math.MaxUint64)) - f.quantile(arguments, probability(0)); spread <= math.MaxFloat64 &&
		!math.IsInf(arguments[len(arguments)-1]-arguments[0], 0) {
		return nil
	}
	if f.name == lognormal {
		return errors.New("its draws are too large to compute with; mu and sigma describe the logarithm of the value")
	}
	return errors.New("its draws are too large to compute with")
}

// Truncate returns the distribution of the draws that fall from low to high. Either may be infinite.
// Probabilities are mapped into that part, so no draw is clipped and strata stay equally likely.
func (d *Distribution) Truncate(low, high float64) (*Distribution, error) {
	if err := checkInterval([]float64{low, high}); err != nil {
		return nil, err
	}
	t, f := *d, d.family
	t.Bounds, t.low, t.high = []float64{low, high}, max(d.low, low), min(d.high, high)
	if f.name == lognormal && t.low <= 0 {
		t.low = math.Inf(-1)
	}
	from, to := f.below(d.Arguments, t.low), f.below(d.Arguments, t.high)
	t.mirrored = !f.bounded && from > 0.5
	if t.mirrored {
		from, to = f.below(mirror(d.Arguments), t.low), f.below(mirror(d.Arguments), t.high)
	}
	t.start, t.mass = from, to-from
	if t.low >= t.high || math.Abs(t.mass) < tolerance.LeastMass {
		return nil, fmt.Errorf("the distribution has next to nothing from %v to %v: 98%% of its values lie from %.4g to %.4g",
			low, high, d.quantile(0.01).Number, d.quantile(0.99).Number)
	}
	return &t, nil
}

// mirror negates the spread of a normal or lognormal law, which makes its probabilities count from the top.
func mirror(arguments []float64) []float64 { return []float64{arguments[0], -arguments[1]} }

// IsText is false.
func (d *Distribution) IsText() bool { return false }

// Probes returns the median, between the ends where there are two.
func (d *Distribution) Probes() []spreadsheet.Value {
	if d.hasEnds() {
		return []spreadsheet.Value{d.level(0, 2), d.quantile(0.5), d.level(1, 2)}
	}
	return []spreadsheet.Value{d.quantile(0.5)}
}

func (d *Distribution) hasEnds() bool { return !math.IsInf(d.low, 0) && !math.IsInf(d.high, 0) }

func (d *Distribution) quantile(p float64) spreadsheet.Value {
	if d.Bounds == nil {
		return spreadsheet.Number(d.family.quantile(d.Arguments, p))
	}
	arguments := d.Arguments
	if d.mirrored {
		arguments = mirror(arguments)
	}
	value := d.family.quantile(arguments, insideUnit(d.start+float64(p*d.mass)))
	return spreadsheet.Number(min(max(value, d.low), d.high)) // only rounding can pass an end
}

// insideUnit moves a probability that was rounded to 0 or 1 back to where every quantile is finite.
func insideUnit(p float64) float64 {
	const least, greatest = 0x1p-1000, 1 - 0x1p-53
	return min(max(p, least), greatest)
}

// level spaces levels evenly in probability: from end to end, or where an end is missing,
// at the middles of count equally likely intervals.
func (d *Distribution) level(i, count int) spreadsheet.Value {
	switch {
	case !d.hasEnds():
		return d.quantile((float64(i) + 0.5) / float64(count))
	case i == 0:
		return spreadsheet.Number(d.low)
	case i == count-1:
		return spreadsheet.Number(d.high)
	}
	return d.quantile(float64(i) / float64(count-1))
}
