package studyfile

import (
	"errors"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

var correlationKeys = []string{"between", "rank"}

// Correlation is an entry of `correlate`: the rank correlation of two parameters.
type Correlation struct {
	Place   inputerr.Place
	Between [2]Text
	Rank    float64
}

func (p *parser) correlations(n *node) (all []Correlation) {
	for _, entry := range p.children(n, list, "a list such as [{between: [a, b], rank: 0.7}]") {
		if !p.object(entry, correlationKeys) {
			continue
		}
		between := p.require(entry, "between", "[a, b]")
		pair := p.texts(between, "the name of an entry of vary")
		rank, _ := p.number(p.require(entry, "rank", "0.7"))
		switch {
		case between == nil:
		case len(pair) != 2 || pair[0].Value == pair[1].Value:
			p.fail(between, "expected two different parameters, such as [a, b]")
		case math.Abs(rank) > 1:
			p.expected(entry.get("rank"), "a correlation from -1 to 1")
		default:
			all = append(all, Correlation{p.place(entry), [2]Text(pair), rank})
		}
	}
	return all
}

// addCorrelations finds the parameters by name.
func (s *Scenarios) addCorrelations(plan *design.Plan) error {
	if len(s.Correlate) == 0 {
		return nil
	}
	var faults []error
	index, lines := positions(s.Uncertain()), map[[2]int]int{}
	for _, c := range s.Correlate {
		a, hasA := index[c.Between[0].Value]
		b, hasB := index[c.Between[1].Value]
		pair := [2]int{min(a, b), max(a, b)}
		switch {
		case !hasA:
			faults = append(faults, s.notCorrelatable(c.Between[0]))
		case !hasB:
			faults = append(faults, s.notCorrelatable(c.Between[1]))
		case lines[pair] > 0:
			faults = append(faults, c.Place.Errorf("%s and %s are already correlated on line %d", c.Between[0].Value, c.Between[1].Value, lines[pair]))
		default:
			lines[pair] = c.Place.Line
			plan.Correlations = append(plan.Correlations, design.Correlation{A: a, B: b, Rank: c.Rank})
		}
	}
	return errors.Join(faults...)
}

func (s *Scenarios) notCorrelatable(name Text) error {
	entries := s.entries()
	at := slices.Index(names(entries), name.Value)
	switch {
	case at < 0:
		return name.Place.Errorf("vary has no parameter %q%s", name.Value, inputerr.Suggest(name.Value, names(s.Uncertain())))
	case entries[at].Policy:
		return name.Place.Errorf("%s is a policy, and every future meets all its values", name.Value)
	}
	return name.Place.Errorf("%s has a parameter for each match; name one of them, in quotes, as in \"%[1]s[match]\"", name.Value)
}

// explainDesignError gives a failure of design.New its place in the study.
func (s *Scenarios) explainDesignError(err error) error {
	if fault, isPair := errors.AsType[*design.CorrelationError](err); isPair {
		c := s.Correlate[fault.Index]
		return c.Place.Errorf("%s and %s: %v", c.Between[0].Value, c.Between[1].Value, fault)
	}
	if errors.Is(err, design.ErrImpossibleCorrelations) {
		return s.Correlate[0].Place.Errorf("%v: two parameters that follow a third closely must follow each other too, "+
			"and a pair that is not listed has the rank 0", err)
	}
	return s.Place.Errorf("%v", err)
}

func (c Correlation) json() []byte {
	var o object
	o.add("between", array(c.Between[:], Text.json))
	o.add("rank", numberJSON(c.Rank))
	return o.json()
}
