package chart

import (
	"math"
	"strconv"

	"github.com/ecosweep/ecosweep/internal/output/report/words"
	"github.com/ecosweep/ecosweep/internal/output/tolerance"
)

const (
	// margin keeps marks off the edges of a drawing.
	margin = 0.04
	// narrowChars is how many characters of labels fit side by side on a phone.
	narrowChars = 36
)

// scale places the values from low to high along an axis.
type scale struct {
	low, high float64
	ticks     []float64
	labels    []string
	// factor names the power of ten that the labels leave out, if any.
	factor string
	// crowded says that a narrow chart has room for only every other label.
	crowded bool
	// firstOdd is 1 if the first tick is an odd number of steps from zero. The even ones are the rounder.
	firstOdd int
}

// bounds is the least and the greatest of some finite values.
type bounds struct {
	low, high float64
	any       bool
}

func (b *bounds) include(values ...float64) {
	for _, value := range values {
		if !finite(value) {
			continue
		}
		if !b.any {
			*b = bounds{value, value, true}
		}
		b.low, b.high = min(b.low, value), max(b.high, value)
	}
}

// padded widens the bounds by a margin, or around their only value.
func (b bounds) padded() bounds {
	room := margin*b.high - margin*b.low
	if size := max(math.Abs(b.low), math.Abs(b.high)); size == 0 {
		room = 1
	} else if room <= margin*tolerance.FlatAxis*size {
		room = size / 10
	}
	return bounds{b.low - room, b.high + room, true}
}

// newScale has at most so many ticks. Every other label is left out where a chart is narrow,
// if they need more than so many characters in all. If that is not enough, there are fewer ticks.
func newScale(b bounds, ticks, chars int) scale {
	for ; ; ticks-- {
		s := scale{low: b.low, high: b.high}
		s.tick(ticks)
		needed := len(s.ticks) * (s.longestLabel() + 2)
		s.crowded = needed > chars && len(s.ticks) >= 4
		if ticks <= 2 || needed <= chars || s.crowded && needed/2 <= chars {
			return s
		}
	}
}

// niceStep is the least of 1, 2 and 5 times a power of ten that is no less than a length.
func niceStep(length float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(length))))
	for _, multiple := range []float64{1, 2, 5} {
		if multiple*power >= length*(1-tolerance.FlatAxis) {
			return multiple * power
		}
	}
	return 10 * power
}

func (s *scale) tick(most int) {
	step := niceStep(s.high/float64(most) - s.low/float64(most))
	if !finite(step) || step <= 0 {
		return
	}
	// One label does not show a scale.
	for math.Floor(s.high/step)-math.Ceil(s.low/step) < 1 {
		step = niceStep(step / 2.5)
	}
	power := s.chooseFactor()
	decimals := max(0, power-int(math.Floor(math.Log10(step)+tolerance.FlatAxis)))
	first := math.Ceil(s.low / step)
	s.firstOdd = int(math.Abs(math.Mod(first, 2)))
	for i := 0.0; i <= math.Floor(s.high/step+tolerance.FlatAxis)-first; i++ {
		value := (first + i) * step
		s.ticks, s.labels = append(s.ticks, value), append(s.labels, words.Fixed(value/math.Pow10(power), decimals))
	}
}

// chooseFactor returns the power of ten that keeps labels short.
func (s *scale) chooseFactor() int {
	size := max(math.Abs(s.low), math.Abs(s.high))
	if size >= 1e-3 && size < 1e6 {
		return 0
	}
	power := 3 * int(math.Floor(math.Log10(size)/3))
	s.factor = map[int]string{6: "millions", 9: "billions", 12: "trillions"}[power]
	if s.factor == "" {
		s.factor = "units of 1e" + strconv.Itoa(power)
	}
	return power
}

// optional reports whether a narrow chart leaves out a tick's label.
func (s scale) optional(tick int) bool { return s.crowded && (tick+s.firstOdd)%2 == 1 }

func (s scale) longestLabel() (n int) {
	for _, label := range s.labels {
		n = max(n, len(label))
	}
	return n
}

// title adds the factor to an axis's name.
func (s scale) title(name string) string {
	if s.factor == "" {
		return name
	}
	return name + ", in " + s.factor
}

// across is a value's distance from the left.
func (s scale) across(value float64) percent {
	return percent(100 * ((value/2 - s.low/2) / (s.high/2 - s.low/2))) // halves cannot overflow
}

// down is a value's distance from the top.
func (s scale) down(value float64) percent { return 100 - s.across(value) }
