package studyfile

import (
	"errors"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/design"
)

// Match is one of the things that an address with wildcards names.
type Match struct {
	// Name tells it from the others: a variable's name, or a row's key.
	Name    string
	Address string
}

// each reads the key of that name, which only `scenarios` allows.
func (p *parser) each(entry *node) bool {
	n := entry.get("each")
	if n == nil {
		return false
	}
	word := strings.ToLower(n.text)
	switch {
	case word != "true" && word != "false":
		p.expected(n, "true or false")
	case !strings.HasPrefix(n.path(), "scenarios."):
		p.fail(n, "belongs to the entries of scenarios; list each choice here")
	}
	return word == "true"
}

// HasEach reports whether ExpandEach must come before Open.
func (s *Scenarios) HasEach() bool {
	return slices.ContainsFunc(s.Vary, func(p Parameter) bool { return p.Each })
}

// ExpandEach replaces every entry that has `each` by a parameter for each match of its targets,
// named entry[match]. Matches of several targets that have the same name share a parameter.
func (s *Scenarios) ExpandEach(matches func(target Text) ([]Match, error)) error {
	var expanded []Parameter
	var faults []error
	for _, entry := range s.Vary {
		if !entry.Each {
			expanded = append(expanded, entry)
			continue
		}
		parameters, err := entry.forEachMatch(matches)
		expanded, faults = append(expanded, parameters...), append(faults, err)
		if len(expanded) > design.MaxColumns {
			return entry.Name.Place.Errorf("with a parameter for each match there are %d, and the limit is %d", len(expanded), design.MaxColumns)
		}
	}
	index := positions(expanded)
	for i, parameter := range expanded {
		if index[parameter.Name.Value] != i {
			return parameter.Name.Place.Errorf("%q names both an entry and a match of another; rename one of them", parameter.Name.Value)
		}
	}
	s.written, s.Vary = new(s.entries()), expanded
	return errors.Join(faults...)
}

func (entry Parameter) forEachMatch(matches func(target Text) ([]Match, error)) (parameters []Parameter, err error) {
	targets := entry.Targets
	if len(targets) == 0 {
		targets = []Text{entry.Name}
	}
	index := map[string]int{}
	for _, target := range targets {
		found, err := matches(target)
		if err != nil {
			return nil, err
		}
		for _, match := range found {
			if _, isKnown := index[match.Name]; !isKnown {
				own := entry
				own.Name.Value, own.Targets, own.Each = entry.Name.Value+"["+match.Name+"]", nil, false
				index[match.Name], parameters = len(parameters), append(parameters, own)
			}
			own := &parameters[index[match.Name]]
			if !slices.ContainsFunc(own.Targets, func(t Text) bool { return t.Value == match.Address }) {
				own.Targets = append(own.Targets, Text{Value: match.Address, Place: target.Place})
			}
		}
	}
	return parameters, nil
}

// entries returns the parameters as the resolved study lists them.
func (s *Scenarios) entries() []Parameter {
	if s.written != nil {
		return *s.written
	}
	return s.Vary
}
