package spreadsheet

import (
	"math"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/tolerance"
)

var totalWords = []string{"total", "totals", "sum", "grand_total", "subtotal", "summe", "gesamt", "合計", "総計", "小計", "計"}

// IsTotalName reports whether a row or a column is named as the sum of the others.
func IsTotalName(name string) bool {
	return slices.Contains(totalWords, strings.Join(words(name), "_"))
}

// MentionsTotal reports whether a name starts or ends as that of a sum does, as in "Total of all cases".
func MentionsTotal(name string) bool {
	all := words(name)
	return len(all) > 0 && (slices.Contains(totalWords, all[0]) || slices.Contains(totalWords, all[len(all)-1]))
}

// Sum adds up cells, to compare them with a total. The zero value is empty.
type Sum struct {
	total, size float64
	Count       int
}

// Add adds a cell's number.
func (s *Sum) Add(number float64) {
	s.total, s.size, s.Count = s.total+number, s.size+math.Abs(number), s.Count+1
}

// Is reports whether the cells add up to the number.
func (s Sum) Is(total float64) bool { return math.Abs(s.total-total) <= tolerance.Total*s.size }

// HasMean reports whether the number is the cells' mean.
func (s Sum) HasMean(mean float64) bool { return s.Is(mean * float64(s.Count)) }
