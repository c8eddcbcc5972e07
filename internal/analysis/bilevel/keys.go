package bilevel

import (
	_ "embed" // for schema
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
)

//go:embed schema.json
var schema string

// Kind is `kind: bilevel`.
var Kind = analysis.Kind{Name: "bilevel", Schema: schema, Parse: parse, Ordered: []string{"leader.choose"}}

type settings struct {
	Leader      studyfile.Goal
	Choose      []studyfile.Parameter
	Constraints []studyfile.Text // the leader's
	Follower    *studyfile.Goal  // nil for the model's own objective
	Pessimistic bool
	Tradeoff    []studyfile.Goal
}

const optimistic, pessimistic = "optimistic", "pessimistic"

func parse(keys studyfile.Key) analysis.Settings {
	s := &settings{}
	leader := keys.Require("leader", "{maximize: toll * flow, choose: {toll: {values: [0, 5]}}}")
	if leader.Mapping("minimize", "maximize", "choose", "constraints") {
		s.Leader = leader.Sense()
		s.Choose = leader.Require("choose", "{toll: {values: [0, 5]}}").Choices()
		if intervals := len(slices.DeleteFunc(slices.Clone(s.Choose), isListed)); intervals > maxPrices {
			leader.Get("choose").Fail("%d choices have `between`, and the limit is %d; list the levels of the others", intervals, maxPrices)
		}
		s.Constraints = leader.Get("constraints").Constraints()
	}
	s.Follower = keys.Get("follower").Goal()
	s.Pessimistic = keys.Get("ties").Word([]string{optimistic, pessimistic}, optimistic) == pessimistic
	s.Tradeoff, _ = keys.Get("tradeoff").Goals()
	return s
}

func isListed(choice studyfile.Parameter) bool {
	_, isInterval := choice.Values.(studyfile.Interval)
	return !isInterval
}

func (s *settings) Resolve(o *studyfile.Object) {
	var leader studyfile.Object
	leader.Sense(&s.Leader)
	leader.Choices("choose", s.Choose)
	leader.Texts("constraints", s.Constraints)
	o.Mapping("leader", leader)
	o.Goal("follower", s.Follower)
	ties := optimistic
	if s.Pessimistic {
		ties = pessimistic
	}
	o.Text("ties", ties)
	o.Goals("tradeoff", s.Tradeoff)
}

func (s *settings) Choices() []studyfile.Parameter { return s.Choose }

func (s *settings) Points() float64 {
	points := 1.0
	for _, choice := range s.Choose {
		if levels, ok := choice.Values.(design.Levels); ok {
			points *= float64(levels.Len())
		}
	}
	return points
}
