// Package words writes numbers, lists and users' names for people to read.
package words

import (
	"math"
	"strconv"
	"strings"
	"unicode"
)

const (
	// Missing stands for a null.
	Missing = "–"

	// significant digits are as many as the solver's tolerances support.
	significant = 6
	// Outside these sizes a number is written with an exponent.
	smallest, largest = 1e-5, 1e15
	// Sums of money keep their cents below this size.
	centsBelow = 1e6
)

// Number writes a value to six significant digits or more, with its thousands marked: 26,881.25.
func Number(value float64) string { return Numbers([]float64{value})[0] }

// Numbers writes values that stand in one column or row, with the same decimals where their sizes allow.
func Numbers(values []float64) []string {
	needed, allowed := 0, math.MaxInt
	for _, value := range values {
		if isPlain(value) && value != 0 {
			needed, allowed = max(needed, decimalsNeeded(value)), min(allowed, decimalsAllowed(value))
		}
	}
	shared := min(needed, allowed)
	texts := make([]string, len(values))
	for i, value := range values {
		switch {
		case math.IsNaN(value):
			texts[i] = Missing
		case value == 0:
			texts[i] = "0"
		case !isPlain(value):
			texts[i] = strconv.FormatFloat(value, 'g', significant-2, 64)
		case math.Abs(value) < math.Pow10(2-shared): // too few of its digits would be left
			texts[i] = Fixed(value, max(shared, decimalsNeeded(value)))
		default:
			texts[i] = Fixed(value, shared)
		}
	}
	return texts
}

func isPlain(value float64) bool {
	return math.Abs(value) >= smallest && math.Abs(value) < largest
}

func decimalsAllowed(value float64) int {
	size := math.Abs(value)
	if size >= centsBelow {
		return 0
	}
	return max(2, significant-1-int(math.Floor(math.Log10(size))))
}

func decimalsNeeded(value float64) int {
	_, fraction, _ := strings.Cut(strconv.FormatFloat(value, 'f', decimalsAllowed(value), 64), ".")
	return len(strings.TrimRight(fraction, "0"))
}

// Setting writes a value that the user chose. Up to four digits are left unmarked, as it may be a year.
func Setting(value float64) string {
	if math.Abs(value) < 1e4 {
		return strings.ReplaceAll(Number(value), ",", "")
	}
	return Number(value)
}

// Fixed writes a value with so many decimals, and its thousands marked.
func Fixed(value float64, decimals int) string {
	if math.IsNaN(value) {
		return Missing
	}
	digits := strconv.FormatFloat(math.Abs(value), 'f', decimals, 64)
	whole, _, _ := strings.Cut(digits, ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	if value < 0 && strings.Trim(digits, "0.,") != "" {
		return "-" + digits
	}
	return digits
}

// Percent writes a share. Only none reads as 0%, and only all as 100%.
func Percent(share float64) string {
	percent := 100 * share
	switch {
	case math.IsNaN(share):
		return Missing
	case share == 0 || share == 1:
		return Fixed(percent, 0) + "%"
	case math.Abs(percent) < 0.1:
		return Number(roundTo(percent, 2)) + "%"
	case percent > 99.9 && percent < 100:
		return ">99.9%"
	}
	return Fixed(percent, 1) + "%"
}

// Short writes a value to a few significant digits, where there is little room: 68.6M.
func Short(value float64, digits int) string {
	value = roundTo(value, digits)
	for _, scale := range []struct {
		size   float64
		suffix string
	}{{1e12, "T"}, {1e9, "B"}, {1e6, "M"}} {
		if size := math.Abs(value); size >= scale.size && size < largest {
			return Number(value/scale.size) + scale.suffix
		}
	}
	return Number(value)
}

func roundTo(value float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64) // at worst ±Inf
	return rounded
}

// Int writes a whole number, with its thousands marked.
func Int[N int | int64](n N) string { return Fixed(float64(n), 0) }

// Count writes a number of things: "1 point", "1,000 points".
func Count[N int | int64](n N, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return Int(n) + " " + thing + "s"
}

// List joins items as a sentence does, and counts those after the first few: "a, b and 3 more".
func List(items []string, most int) string {
	switch last := len(items) - 1; {
	case last < 1:
		return strings.Join(items, "")
	case len(items) > most:
		return strings.Join(items[:most], ", ") + " and " + Int(len(items)-most) + " more"
	default:
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
}

// Clip makes a user's text safe to show in a line: at most so many characters,
// and none that would steer a terminal or reverse the text after it.
func Clip(text string, most int) string {
	count := 0
	for at := range text {
		count++
		if count > most {
			text = text[:at] + "…"
			break
		}
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r > unicode.MaxASCII && unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, text)
}

// Name is Clip at a length that no sensible name reaches.
func Name(text string) string {
	const longest = 100
	return Clip(text, longest)
}
