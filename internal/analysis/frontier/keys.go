package frontier

import (
	_ "embed" // for schema
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

//go:embed schema.json
var schema string

// Kind is `kind: frontier`.
var Kind = analysis.Kind{Name: "frontier", Schema: schema, Parse: parse}

type settings struct {
	Objectives []studyfile.Goal // two or more
	Steps      []float64        // of each objective; 0 where none is given
	Spaced     int64            // the levels of each bounded objective that has no entry in Limits
	Exact      bool
	MaxCorners int64 // 0 for the default
	Limits     []limit
	Tradeoff   []studyfile.Goal // empty for the objectives
}

// limit lists the levels of one bounded objective.
type limit struct {
	Name   studyfile.Text
	Levels design.Levels
}

func parse(keys studyfile.Key) analysis.Settings {
	s := &settings{}
	s.parseObjectives(keys.Require("objectives", "[{minimize: cost}, {minimize: co2}]"))
	points, limits := keys.Get("points"), keys.Get("limits")
	s.Spaced, s.Exact = points.CountOrExact(2)
	s.Tradeoff, _ = keys.Get("tradeoff").Goals()
	s.parseMaxCorners(keys.Get("max_corners"))
	before, bounded := keys.Faults(), len(s.Objectives)-1
	s.parseLimits(limits)
	switch {
	case keys.Faults() > before || bounded < 1:
	case s.Exact && len(s.Limits) > 0:
		points.Fail("an exact frontier finds its own levels; give either points: exact or limits")
	case points.Given() && len(s.Limits) == bounded:
		points.Fail("would have no effect, as limits gives the levels of every bounded objective; give one or the other")
	case !points.Given() && len(s.Limits) < bounded && (limits.Given() || !keys.Misspelt("points", "limits")):
		keys.Fail("a frontier needs points: 100, points: exact, or limits for each objective after the first")
	}
	return s
}

func (s *settings) parseObjectives(objectives studyfile.Key) {
	before := objectives.Faults()
	var items []studyfile.Key
	s.Objectives, items = objectives.Goals("step")
	if objectives.Given() && (len(items) == 1 || len(items) == 0 && objectives.Faults() == before) {
		objectives.Fail("a frontier needs at least two objectives; for one, use kind: solve")
	}
	for _, item := range items {
		step, given := item.Get("step").Number()
		if given && step <= 0 {
			item.Get("step").Expected("a number above 0")
		}
		s.Steps = append(s.Steps, step)
	}
}

func (s *settings) parseMaxCorners(key studyfile.Key) {
	const most = 1_000_000
	if !key.Given() {
		return
	}
	s.MaxCorners = key.Count(int64(max(1, len(s.Objectives))), most)
	if !s.Exact || len(s.Objectives) == 2 {
		key.Fail("would have no effect, as it limits only points: exact with three or more objectives")
	}
}

func (s *settings) parseLimits(limits studyfile.Key) {
	var names []string
	for _, objective := range s.Objectives {
		names = append(names, objective.Expression.Value)
	}
	for _, entry := range limits.Entries("lines of objective: {values: […]}") {
		name := entry.Name()
		switch position := slices.Index(names, name.Value); {
		case len(names) < 2 || slices.Contains(names, ""):
		case position == 0:
			entry.Fail("the first objective is optimised, not bounded; limits are for %s", studyfile.InWords(names[1:], "and"))
		case position < 0:
			entry.Fail("%.80q is not an objective%s", name.Value, inputerr.Suggest(name.Value, names[1:]))
		}
		s.Limits = append(s.Limits, limit{name, entry.Levels()})
	}
}

func (s *settings) Resolve(o *studyfile.Object) {
	objectives := make([]studyfile.Object, len(s.Objectives))
	for k := range objectives {
		objectives[k].Sense(&s.Objectives[k])
		if s.Steps[k] > 0 {
			objectives[k].Number("step", s.Steps[k])
		}
	}
	o.Mappings("objectives", objectives)
	o.CountOrExact("points", s.Spaced, s.Exact)
	if s.MaxCorners > 0 {
		o.Number("max_corners", float64(s.MaxCorners))
	}
	var limits studyfile.Object
	for _, limit := range s.Limits {
		limits.Levels(limit.Name.Value, limit.Levels)
	}
	o.Mapping("limits", limits)
	o.Goals("tradeoff", s.Tradeoff)
}

func (s *settings) Choices() []studyfile.Parameter { return nil }

func (s *settings) Points() float64 {
	points := 1.0
	for _, limit := range s.Limits {
		if limit.Levels != nil {
			points *= float64(limit.Levels.Len())
		}
	}
	for range len(s.Objectives) - 1 - len(s.Limits) {
		points *= float64(max(1, s.Spaced))
	}
	return points
}
