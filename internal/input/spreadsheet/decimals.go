package spreadsheet

import (
	"fmt"
	"slices"
	"strings"
)

// sightings counts the cells of one sort, and keeps the first for messages.
type sightings struct {
	count int
	line  int
	text  string
}

func (s *sightings) add(line int, text string) {
	s.count++
	if s.count == 1 {
		s.line, s.text = line, text
	}
}

// decimals is what a sheet's numbers show of its decimal mark.
type decimals struct {
	point, comma sightings // numbers that can only be read with that mark
	ambiguous    sightings // such as 1,234
	mark         byte      // 0 until it is settled
}

// Observe notes a cell that should hold a number. Observe them all, then call SettleDecimals.
func (s *Sheet) Observe(line int, cell Value) {
	if cell.IsNumber || !strings.ContainsAny(cell.Text, ".,．，") {
		return
	}
	switch r := readBothWays(cell.Text); {
	case r.ambiguous():
		s.decimals.ambiguous.add(line, cell.Text)
	case r.byPoint && !r.byComma:
		s.decimals.point.add(line, cell.Text)
	case r.byComma && !r.byPoint:
		s.decimals.comma.add(line, cell.Text)
	}
}

// SettleDecimals decides each sheet's decimal mark from, in this order: its own numbers, the
// option, the other sheets with its delimiter, and the custom of comma-separated files.
// It returns an error for each sheet that has a number such as 1.234 and none of these.
func SettleDecimals(sheets []*Sheet, o Options) []error {
	var problems []error
	for _, s := range sheets {
		d := &s.decimals
		if d.mark = s.shownMark([]*Sheet{s}); d.mark == 0 {
			d.mark = mark(o.Decimal)
		}
		if d.mark == 0 && d.point.count > 0 && d.comma.count > 0 {
			d.mark = '.' // the commoner one, so that Number reports the others
			if d.comma.count > d.point.count {
				d.mark = ','
			}
		}
		if d.mark == 0 && d.ambiguous.count > 0 {
			if err := s.inferMark(sheets); err != nil {
				problems = append(problems, err)
			}
		}
	}
	return problems
}

// shownMark returns the mark on which the witnesses agree, or 0. One that is unusual for the
// delimiter needs as many cells in its favour as it would decide, since one could be a typing error.
func (s *Sheet) shownMark(witnesses []*Sheet) byte {
	points, commas := 0, 0
	for _, witness := range witnesses {
		points, commas = points+witness.decimals.point.count, commas+witness.decimals.comma.count
	}
	needed := func(unusualWith byte) int {
		if s.delimiter == unusualWith {
			return max(1, s.decimals.ambiguous.count)
		}
		return 1
	}
	switch {
	case commas == 0 && points >= needed(';'):
		return '.'
	case points == 0 && commas >= needed(','):
		return ','
	}
	return 0
}

func (s *Sheet) inferMark(sheets []*Sheet) error {
	d := &s.decimals
	alike := slices.DeleteFunc(slices.Clone(sheets), func(other *Sheet) bool { return other.delimiter != s.delimiter })
	place, text := s.At(d.ambiguous.line, ""), d.ambiguous.text
	r := readBothWays(text)
	d.mark = s.shownMark(alike)
	customary := d.comma.count == 0 && (s.delimiter == ',' || s.delimiter == noDelimiter && !s.hasAmbiguousComma())
	switch {
	case customary && d.mark != ',':
		if d.mark == 0 && s.hasAmbiguousComma() {
			s.Warn(place, "commas in numbers are read as thousands separators; if they are decimal marks, set `decimal: comma`")
		}
		d.mark = '.'
	case d.mark != 0:
		number, _ := s.Number(Text(text))
		s.Warn(place, "%q is read as %v, by the decimal mark of the other tables; if that is wrong, set `decimal`", text, Number(number))
	default:
		return place.Errorf("%q is ambiguous: it is %v with a decimal point and %v with a decimal comma; "+
			"set `decimal: point` or `decimal: comma` beside `path` in the study", text, Number(r.point), Number(r.comma))
	}
	return nil
}

func (s *Sheet) hasAmbiguousComma() bool {
	return slices.ContainsFunc(s.Rows, func(cells []Value) bool {
		return slices.ContainsFunc(cells, func(cell Value) bool {
			return strings.Contains(cell.Text, ",") && readBothWays(cell.Text).ambiguous()
		})
	})
}

// Number reads a cell after SettleDecimals. The error is a cause without a place.
func (s *Sheet) Number(cell Value) (float64, error) {
	if cell.IsNumber {
		return cell.Number, nil
	}
	d, r := &s.decimals, readBothWays(cell.Text)
	const mixed = "%q does not have the decimal %s of %q on line %d; use one decimal mark throughout the table"
	switch {
	case !r.byPoint && !r.byComma:
		return 0, NotANumber(cell.Text)
	case d.mark == ',' && !r.byComma && d.comma.count > 0:
		return 0, fmt.Errorf(mixed, cell.Text, "comma", d.comma.text, d.comma.line)
	case d.mark == '.' && !r.byPoint && d.point.count > 0:
		return 0, fmt.Errorf(mixed, cell.Text, "point", d.point.text, d.point.line)
	case d.mark == ',' && !r.byComma || d.mark == '.' && !r.byPoint:
		return 0, fmt.Errorf("%q does not have the decimal mark that `decimal` names", cell.Text)
	case d.mark == ',' || !r.byPoint:
		return r.comma, nil
	}
	return r.point, nil
}

// NotANumber says why a text is no number, and what to write instead where that can be told.
func NotANumber(text string) error {
	hint := ""
	switch word := strings.ToLower(strings.TrimLeft(text, "+-.")); {
	case slices.Contains([]string{"inf", "infinity", "∞", "unlimited"}, word):
		hint = "; leave the cell blank for no limit"
	case slices.Contains([]string{"", "–", "—", "nan", "na", "n/a", "n.a.", "null", "none"}, word):
		hint = "; write 0 for zero, or leave the cell blank for no value"
	case strings.HasPrefix(word, "#"):
		hint = "; it is a spreadsheet's error, or its sign for a column that is too narrow"
	case strings.HasPrefix(word, "="):
		hint = "; it is a formula with no saved result, so open the file in a spreadsheet and save it again"
	case isDate(word):
		hint = "; it is a date, which a spreadsheet may have made of a number as it was typed"
	}
	return fmt.Errorf("%.80q is not a number%s", text, hint)
}
