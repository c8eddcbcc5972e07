package solve

import (
	_ "embed" // for schema

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
)

//go:embed schema.json
var schema string

// Kind is `kind: solve`.
var Kind = analysis.Kind{Name: "solve", Schema: schema, Parse: parse}

type settings struct {
	Goal *studyfile.Goal // nil for the model's own objective
}

func parse(keys studyfile.Key) analysis.Settings { return &settings{Goal: keys.OptionalSense()} }

func (s *settings) Resolve(o *studyfile.Object)    { o.Sense(s.Goal) }
func (s *settings) Choices() []studyfile.Parameter { return nil }
func (s *settings) Points() float64                { return 1 }
