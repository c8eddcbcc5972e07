package design

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/mathext"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
)

// Distribution is a continuous law, sampled through its quantile function.
type Distribution struct {
	Name      string
	Arguments []float64
	family    *family
}

type family struct {
	name      string
	arguments []string
	bounded   bool // its first and last arguments are its ends
	check     func(a []float64) error
	quantile  func(a []float64, p float64) float64
}

// Products are converted to float64 to forbid fused multiply-adds, which only some processors have.
var families = []family{
	{"uniform", []string{"low", "high"}, true, checkInterval, func(a []float64, p float64) float64 {
		return min(a[0]+float64(p*(a[1]-a[0])), a[1])
	}},
	{"normal", []string{"mean", "sd"}, false, checkSpread, normalQuantile},
	{"lognormal", []string{"mu", "sigma"}, false, checkSpread, func(a []float64, p float64) float64 {
		return math.Exp(normalQuantile(a, p))
	}},
	{"triangular", []string{"low", "mode", "high"}, true, checkTriangle, triangularQuantile},
}

func normalQuantile(a []float64, p float64) float64 {
	return a[0] + float64(a[1]*mathext.NormalQuantile(p))
}

func triangularQuantile(a []float64, p float64) float64 {
	low, width := a[0], a[2]-a[0]
	peak := (a[1] - low) / width
	if p < peak {
		return low + float64(width*math.Sqrt(p*peak))
	}
	return max(low, a[2]-float64(width*math.Sqrt((1-p)*(1-peak))))
}

func checkInterval(a []float64) error {
	if low, high := a[0], a[len(a)-1]; low >= high {
		return fmt.Errorf("the low end (%v) must be below the high end (%v)", low, high)
	}
	return nil
}

func checkSpread(a []float64) error {
	if a[1] <= 0 {
		return fmt.Errorf("the standard deviation must be above 0, not %v", a[1])
	}
	return nil
}

func checkTriangle(a []float64) error {
	if a[0] < a[2] && (a[1] < a[0] || a[1] > a[2]) {
		return fmt.Errorf("the mode (%v) must lie between the ends (%v and %v); the order is [low, mode, high]", a[1], a[0], a[2])
	}
	return checkInterval(a)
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
		if f := &families[i]; f.name == name {
			if err := f.validate(arguments); err != nil {
				return nil, err
			}
			return &Distribution{Name: name, Arguments: arguments, family: f}, nil
		}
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
	if f.name == "lognormal" {
		return errors.New("its draws are too large to compute with; mu and sigma describe the logarithm of the value")
	}
	return errors.New("its draws are too large to compute with")
}

// IsText is false.
func (d *Distribution) IsText() bool { return false }

// Probes returns the ends, where there are any, and the median.
func (d *Distribution) Probes() []spreadsheet.Value {
	if d.family.bounded {
		return []spreadsheet.Value{d.level(0, 2), d.quantile(0.5), d.level(1, 2)}
	}
	return []spreadsheet.Value{d.quantile(0.5)}
}

func (d *Distribution) quantile(p float64) spreadsheet.Value {
	return spreadsheet.Number(d.family.quantile(d.Arguments, p))
}

// level spaces levels evenly in probability: from end to end, or where there are no ends,
// at the middles of count equally likely intervals.
func (d *Distribution) level(i, count int) spreadsheet.Value {
	switch {
	case !d.family.bounded:
		return d.quantile((float64(i) + 0.5) / float64(count))
	case i == 0:
		return spreadsheet.Number(d.Arguments[0])
	case i == count-1:
		return spreadsheet.Number(d.Arguments[len(d.Arguments)-1])
	}
	return d.quantile(float64(i) / float64(count-1))
}
