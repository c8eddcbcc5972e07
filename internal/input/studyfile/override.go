package studyfile

import (
	"errors"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// Override applies assignments of the form ADDRESS=VALUE, as given with --set.
// Each replaces the `set` entry of the same address, or else follows the others.
func (s *Spec) Override(assignments []string) error {
	var faults []error
	for _, text := range assignments {
		assignment, err := parseAssignment(text)
		if err != nil {
			faults = append(faults, err)
			continue
		}
		s.assign(assignment)
	}
	return errors.Join(faults...)
}

func (s *Spec) assign(assignment Assignment) {
	isPattern := func(a Assignment) bool { return strings.Contains(a.Name.Value, "*") }
	i := slices.IndexFunc(s.Set, func(a Assignment) bool { return a.Name.Value == assignment.Name.Value })
	switch {
	case i < 0:
		s.Set = append(s.Set, assignment)
	case !isPattern(assignment) && slices.ContainsFunc(s.Set[i:], isPattern):
		// In its old place, a later pattern could undo it.
		s.Set = append(slices.Delete(s.Set, i, i+1), assignment)
	default:
		s.Set[i] = assignment
	}
}

func parseAssignment(text string) (Assignment, error) {
	place := inputerr.Place{File: "--set"}
	address, written, found := cutOutsideBrackets(text, '=')
	address, written = strings.TrimSpace(address), strings.TrimSpace(written)
	if !found || address == "" || written == "" {
		return Assignment{}, place.Errorf("expected ADDRESS=VALUE, such as interest=0.06, found %q", text)
	}
	place.Detail = address
	value, err := parseValue(written)
	if err != nil {
		return Assignment{}, place.Errorf("%v", err)
	}
	if last := len(written) - 1; last > 0 && written[0] == written[last] && strings.ContainsAny(written[:1], `"'`) {
		value = spreadsheet.Text(written[1:last])
	}
	return Assignment{Name: Text{Value: address, Place: place}, Value: value}, nil
}

// cutOutsideBrackets is strings.Cut for addresses, whose brackets may hold any text.
func cutOutsideBrackets(text string, separator rune) (before, after string, found bool) {
	depth := 0
	for i, r := range text {
		switch {
		case r == '[':
			depth++
		case r == ']':
			depth--
		case r == separator && depth <= 0:
			return text[:i], text[i+1:], true
		}
	}
	return text, "", false
}
