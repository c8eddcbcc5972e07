package design

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mathext"
)

// family is a kind of distribution.
type family struct {
	name      string
	arguments []string
	bounded   bool // its first and last arguments are its ends
	check     func(a []float64) error
	quantile  func(a []float64, p float64) float64
	// below is the inverse of quantile. Of a bounded family it is asked only between the ends.
	below func(a []float64, x float64) float64
}

const lognormal = "lognormal"

// Products are converted to float64 to forbid fused multiply-adds, which only some processors have.
var families = []family{
	{"uniform", []string{"low", "high"}, true, checkInterval, uniformQuantile, uniformBelow},
	{"normal", []string{"mean", "sd"}, false, checkSpread, normalQuantile, normalBelow},
	{lognormal, []string{"mu", "sigma"}, false, checkSpread, lognormalQuantile, lognormalBelow},
	{"triangular", []string{"low", "mode", "high"}, true, checkTriangle, triangularQuantile, triangularBelow},
	{"loguniform", []string{"low", "high"}, true, checkPositiveInterval, loguniformQuantile, loguniformBelow},
}

func uniformQuantile(a []float64, p float64) float64 { return min(a[0]+float64(p*(a[1]-a[0])), a[1]) }
func uniformBelow(a []float64, x float64) float64    { return (x - a[0]) / (a[1] - a[0]) }

func normalQuantile(a []float64, p float64) float64 {
	return a[0] + float64(a[1]*mathext.NormalQuantile(p))
}

func normalBelow(a []float64, x float64) float64 { return standardBelow((x - a[0]) / a[1]) }

// standardBelow is the standard normal distribution function.
func standardBelow(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

func lognormalQuantile(a []float64, p float64) float64 { return math.Exp(normalQuantile(a, p)) }
func lognormalBelow(a []float64, x float64) float64    { return normalBelow(a, math.Log(max(x, 0))) }

func loguniformQuantile(a []float64, p float64) float64 {
	return min(max(math.Exp(uniformQuantile(logarithms(a), p)), a[0]), a[1])
}

func loguniformBelow(a []float64, x float64) float64 { return uniformBelow(logarithms(a), math.Log(x)) }

func logarithms(a []float64) []float64 { return []float64{math.Log(a[0]), math.Log(a[1])} }

func triangularQuantile(a []float64, p float64) float64 {
	low, width := a[0], a[2]-a[0]
	peak := (a[1] - low) / width
	if p < peak {
		return low + float64(width*math.Sqrt(p*peak))
	}
	return max(low, a[2]-float64(width*math.Sqrt((1-p)*(1-peak))))
}

func triangularBelow(a []float64, x float64) float64 {
	low, mode, high := a[0], a[1], a[2]
	switch {
	case x >= high:
		return 1
	case x < mode:
		return (x - low) / (high - low) * (x - low) / (mode - low)
	}
	return 1 - (high-x)/(high-low)*(high-x)/(high-mode)
}

func checkInterval(a []float64) error {
	if low, high := a[0], a[len(a)-1]; low >= high {
		return fmt.Errorf("the low end (%v) must be below the high end (%v)", low, high)
	}
	return nil
}

func checkPositiveInterval(a []float64) error {
	if a[0] <= 0 {
		return fmt.Errorf("the low end must be above 0, not %v; the ends are values, not their logarithms", a[0])
	}
	return checkInterval(a)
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
