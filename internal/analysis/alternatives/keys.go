package alternatives

import (
	_ "embed" // for schema
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
)

//go:embed schema.json
var schema string

// Kind is `kind: alternatives`.
var Kind = analysis.Kind{Name: "alternatives", Schema: schema, Parse: parse, Tables: []string{rangesTable}}

const (
	extremesWord = "extremes"
	// maxDraws keeps the directions, which are ordered together, within memory.
	maxDraws = 1_000_000
)

type settings struct {
	goal   *studyfile.Goal // nil for the model's own objective
	slacks []float64
	terms  []studyfile.Text // empty for the model's own
	draws  int64            // directions beyond the extremes
	exact  bool
	seed   uint64
}

func parse(keys studyfile.Key) analysis.Settings {
	s := &settings{goal: keys.OptionalSense(), terms: keys.Get("terms").Texts("a term's name"), seed: keys.Get("seed").Seed()}
	s.parseSlacks(keys.Require("slack", "[0.01, 0.05]"))
	switch directions := keys.Get("directions"); {
	case !directions.Given() || directions.Is(extremesWord):
	case directions.Is("exact"):
		s.exact = true
	case directions.IsNumber():
		s.draws = directions.Count(1, maxDraws)
	default:
		directions.Expected(`"extremes", "exact" or a whole number`)
	}
	return s
}

func (s *settings) parseSlacks(slack studyfile.Key) {
	const what = "a share of the optimum that is not negative, such as 0.05 for 5%"
	before := slack.Faults()
	for _, item := range slack.OneOrMore(what + ", or a list of them") {
		if !item.IsNumber() {
			item.Expected(what)
			continue
		}
		switch share, ok := item.Number(); {
		case !ok:
		case share < 0:
			item.Expected(what)
		case slices.Contains(s.slacks, share):
			item.Fail("%g is listed twice", share)
		default:
			s.slacks = append(s.slacks, share+0)
		}
	}
	if slack.Given() && len(s.slacks) == 0 && slack.Faults() == before {
		slack.Fail("is empty; give %s", what)
	}
}

func (s *settings) Resolve(o *studyfile.Object) {
	o.Sense(s.goal)
	o.Numbers("slack", s.slacks)
	o.Texts("terms", s.terms)
	if s.draws == 0 && !s.exact {
		o.Text("directions", extremesWord)
	}
	o.CountOrExact("directions", s.draws, s.exact)
	if s.draws > 0 {
		o.Seed(s.seed)
	}
}

func (s *settings) Choices() []studyfile.Parameter { return nil }

func (s *settings) Points() float64 { return 1 + float64(len(s.slacks))*float64(s.draws) }
